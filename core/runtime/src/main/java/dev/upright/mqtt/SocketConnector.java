package dev.upright.mqtt;

import static jdk.net.ExtendedSocketOptions.TCP_QUICKACK;

import dev.upright.tcp.RtoMinOption;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;

/**
 * Opens sockets to one broker, one at a time, and says in plain words why it could not. One thread
 * dials; any may hang up.
 */
final class SocketConnector {
  private static final int HASTY_MILLIS = 120;
  private static final int PATIENT_MILLIS = 1000;
  private static final int PATIENT_EVERY = 20;
  private static final int HANDSHAKE_MILLIS = 5000;

  private final BrokerAccess access;
  private volatile @Nullable Socket current;
  private int attempts;
  private int timeoutMillis = PATIENT_MILLIS;

  SocketConnector(BrokerAccess access) {
    this.access = access;
  }

  /**
   * A connected socket that sends and retransmits at once, past its TLS handshake if it has one.
   */
  Socket dial() throws IOException {
    Socket socket = connect();
    SSLSocketFactory tls = access.tls();
    return tls == null ? socket : handshake(tls, socket);
  }

  /** Tells whether the last socket reached another machine. */
  boolean isRemote() {
    Socket socket = current;
    InetAddress broker = socket == null ? null : socket.getInetAddress();
    return socket != null
        && broker != null
        && !broker.isLoopbackAddress()
        && !broker.equals(socket.getLocalAddress());
  }

  /**
   * Has the kernel hold its next acknowledgement back briefly, so that it travels with the answer
   * and saves an IP packet. Linux forgets this whenever no answer came, so call it now and then.
   */
  void expectToAnswer() {
    Socket socket = current;
    try {
      if (socket != null && socket.supportedOptions().contains(TCP_QUICKACK)) {
        socket.setOption(TCP_QUICKACK, false);
      }
    } catch (IOException e) {
      Logger.debug("The socket to {} took no option: {}", access, e.getMessage());
    }
  }

  /** Closes the TCP socket itself, since closing TLS waits for a stalled write. */
  void hangUp() {
    Socket socket = current;
    try {
      if (socket != null) {
        socket.close();
      }
    } catch (IOException e) {
      Logger.debug("Closing the socket to {} failed: {}", access, e.getMessage());
    }
  }

  private Socket connect() throws IOException {
    // TCP repeats a lost SYN only after a second. Giving up sooner finds a returning network
    // sooner, and the odd patient attempt finds one that has become slow.
    int timeout = attempts++ % PATIENT_EVERY == 0 ? PATIENT_MILLIS : timeoutMillis;
    IOException failure = new IOException("the host has no address");
    for (InetAddress address : addresses()) {
      Socket socket = new Socket(Proxy.NO_PROXY);
      current = socket;
      try {
        socket.setTcpNoDelay(true);
        if (!address.isLoopbackAddress()) {
          RtoMinOption.set(socket);
        }
        long start = System.nanoTime();
        socket.connect(new InetSocketAddress(address, access.port()), timeout);
        long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
        timeoutMillis = (int) Math.min(PATIENT_MILLIS, Math.max(HASTY_MILLIS, 3 * millis));
        // Dialling a free local port often enough ends with the socket connected to itself.
        if (socket.getLocalSocketAddress().equals(socket.getRemoteSocketAddress())) {
          socket.setSoLinger(true, 0);
          throw new ConnectException();
        }
        return socket;
      } catch (ConnectException e) {
        failure = new IOException("connection refused; is a broker listening there?", e);
      } catch (SocketTimeoutException e) {
        failure = new IOException("the host does not answer", e);
      } catch (IOException e) {
        failure = e;
      }
      hangUp();
    }
    throw failure;
  }

  private InetAddress[] addresses() throws IOException {
    try {
      return InetAddress.getAllByName(access.host());
    } catch (UnknownHostException e) {
      throw new IOException("unknown host " + access.host(), e);
    }
  }

  private Socket handshake(SSLSocketFactory tls, Socket plain) throws IOException {
    var socket = (SSLSocket) tls.createSocket(plain, access.host(), access.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.setSoTimeout(HANDSHAKE_MILLIS);
    try {
      socket.startHandshake();
    } catch (IOException e) {
      throw explain(e);
    }
    socket.setSoTimeout(0);
    return socket;
  }

  private IOException explain(IOException failure) {
    if (!(failure.getCause() instanceof CertificateException rejection)) {
      return new IOException("no TLS handshake; is that the broker's TLS port?", failure);
    }
    for (Throwable cause = rejection; cause != null; cause = cause.getCause()) {
      if (cause instanceof CertificateExpiredException
          || cause instanceof CertificateNotYetValidException) {
        return new ConnectionRefusedException(
            "the broker's TLS certificate is out of date; is this clock right?");
      }
    }
    // The JDK reports a wrong name with the bare class, and a wrong chain with a subclass.
    return new ConnectionRefusedException(
        rejection.getClass() == CertificateException.class
            ? "TLS name mismatch: the broker's certificate is not for " + access.host()
            : "the broker's TLS certificate is not trusted; are these its credentials?");
  }
}
