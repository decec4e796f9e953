package dev.upright.ioboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReceiveRingTest {
  private static final ReceiveRing.Source IDLE = into -> 0;

  @TempDir Path folder;
  private final List<ReceiveRing> rings = new ArrayList<>();

  private ReceiveRing open() throws IOException {
    rings.add(
        new ReceiveRing(
            FileChannel.open(
                folder.resolve("ring"),
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)));
    return rings.get(rings.size() - 1);
  }

  @AfterEach
  void close() throws IOException {
    for (ReceiveRing ring : rings) {
      ring.close();
    }
  }

  private static ReceiveRing.Source giving(String text) {
    ByteArrayInputStream bytes = new ByteArrayInputStream(text.getBytes(UTF_8));
    return into -> Math.max(0, bytes.read(into, 0, Math.min(7, into.length)));
  }

  private static String drain(ReceiveRing ring, ReceiveRing.Source port, long now)
      throws PortException {
    StringBuilder text = new StringBuilder();
    byte[] into = new byte[50];
    for (int count = ring.read(into, port, now); count > 0; count = ring.read(into, port, now)) {
      text.append(new String(into, 0, count, UTF_8));
    }
    return text.toString();
  }

  @Test
  void eachReaderGetsEveryByteSinceItCameWhoeverReadThePort() throws IOException {
    ReceiveRing first = open();
    assertThat(drain(first, giving("early"), 0)).isEqualTo("early");
    ReceiveRing second = open();
    assertThat(second.client()).isNotEqualTo(first.client());
    assertThat(drain(second, giving("one "), 0)).isEqualTo("one ");
    assertThat(drain(first, giving("two"), 0)).isEqualTo("one two");
    assertThat(drain(second, IDLE, 0)).isEqualTo("two");
  }

  @Test
  void readersThatRaceKeepTheOrder() throws Exception {
    String text = IntStream.range(0, 3000).mapToObj(i -> i + " ").collect(Collectors.joining());
    ReceiveRing.Source port = giving(text);
    List<Callable<String>> readers = new ArrayList<>();
    for (ReceiveRing ring : List.of(open(), open(), open())) {
      readers.add(
          () -> {
            StringBuilder seen = new StringBuilder();
            while (seen.length() < text.length() && !Thread.interrupted()) {
              seen.append(drain(ring, port, 0));
              Thread.yield();
            }
            return seen.toString();
          });
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    for (Future<String> seen : threads.invokeAll(readers, 60, TimeUnit.SECONDS)) {
      assertThat(seen.get()).isEqualTo(text);
    }
    threads.shutdown();
  }

  @Test
  void aProcessThatFreezesInItsTurnHoldsAnotherUpOnlyForTheLease() throws IOException {
    ReceiveRing frozen = open();
    ReceiveRing other = open();
    List<String> seen = new ArrayList<>();
    ReceiveRing.Source freezing =
        into -> {
          seen.add(drain(other, giving("too soon"), ReceiveRing.LEASE_NANOS / 2));
          seen.add(drain(other, giving("in time"), 2 * ReceiveRing.LEASE_NANOS));
          return 0;
        };
    frozen.read(new byte[50], freezing, 0);
    assertThat(seen).containsExactly("", "in time");
  }

  @Test
  void aReaderThatFellBehindGoesOnWithTheNewestBytes() throws IOException {
    ReceiveRing slow = open();
    String text = "old ".repeat(ReceiveRing.CAPACITY) + "newest";
    drain(open(), giving(text), 0);
    assertThat(drain(slow, IDLE, 0))
        .isEqualTo(text.substring(text.length() - ReceiveRing.CAPACITY / 2));
  }
}
