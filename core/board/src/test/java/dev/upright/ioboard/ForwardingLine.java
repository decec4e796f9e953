package dev.upright.ioboard;

/** A line that passes everything on, for tests to override. */
public class ForwardingLine implements SerialLine {
  private final SerialLine line;

  public ForwardingLine(SerialLine line) {
    this.line = line;
  }

  @Override
  public int client() {
    return line.client();
  }

  @Override
  public int read(byte[] into) throws PortException {
    return line.read(into);
  }

  @Override
  public void write(byte[] bytes, int length) throws PortException {
    line.write(bytes, length);
  }

  @Override
  public long now() {
    return line.now();
  }

  @Override
  public void pause() {
    line.pause();
  }

  @Override
  public void setBaud(int baud) throws PortException {
    line.setBaud(baud);
  }

  @Override
  public void resetBoard() {
    line.resetBoard();
  }

  @Override
  public void close() {
    line.close();
  }
}
