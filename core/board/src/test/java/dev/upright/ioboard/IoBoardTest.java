package dev.upright.ioboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The host's side of the protocol, against a board that misbehaves. */
class IoBoardTest {
  private static final PortSettings SETTINGS = new PortSettings(Path.of("/dev/ttyACM7"));
  private static final long MS = 1_000_000;

  private ScriptedLine line = new ScriptedLine();

  private IoBoard connect() throws PortException {
    return IoBoard.connect(SETTINGS, port -> line);
  }

  private IoBoard connected() throws PortException {
    line.announce();
    return connect();
  }

  @Test
  void aRequestIsFramedAsTheProtocolsPageShows() throws PortException {
    connected().tell(BoardRequest.DRIVE, 0, -16_384);
    // The checksum is zlib's.
    assertThat(HexFormat.ofDelimiter(" ").formatHex(line.written.get(1)))
        .isEqualTo("c0 01 01 02 02 00 03 00 00 db dc 0f dd 5e 6e c0");
  }

  @Test
  void aDeviceWithAnotherSketchIsNamedAndNeverWrittenTo() {
    String cure = "upright-sensor flash " + SETTINGS.port();
    assertThatThrownBy(this::connect).hasMessageContainingAll("is silent", cure);
    line.send("Hello, world\r\n".repeat(100).getBytes(UTF_8));
    assertThatThrownBy(this::connect).hasMessageContainingAll("not as Upright's sketch", cure);
    line.sendFrame(new byte[] {2, 0, 0});
    assertThatThrownBy(this::connect).hasMessageContainingAll("version 2", cure);
    assertThat(line.written).isEmpty();
    assertThat(line.closed).isTrue();
  }

  @Test
  void aLostRequestIsRepeated() throws PortException {
    IoBoard board = connected();
    line.board = lost -> line.board = line::answer;
    assertThat(board.read(0).count(0)).isEqualTo(1);
    assertThat(board.read(0).count(0)).isEqualTo(3);
    assertThat(line.now).isLessThan(12 * MS);
  }

  @Test
  void onlyAWholeAnswerToThisRequestOfThisClientIsRead() throws PortException {
    IoBoard board = connected();
    board.read(0);
    line.board =
        request -> {
          line.sendFrame(ScriptedLine.report(ScriptedLine.CLIENT + 1, request.getShort(3)));
          line.sendFrame(ScriptedLine.report(ScriptedLine.CLIENT, 1));
          line.sendFrame(ScriptedLine.report(ScriptedLine.CLIENT, 500));
          line.send(line.written.get(line.written.size() - 1));
          line.send(new byte[] {(byte) 0xC0, 1, 1, 2, 2, 0});
        };
    assertThatThrownBy(() -> board.read(0)).hasMessageContaining("does not answer");
  }

  @Test
  void aFrameWithAnyBitFlippedIsDroppedAndTheNextIsRead() {
    byte[] body = ScriptedLine.report(0xC0DB, 0xDCDD);
    byte[] frame = new byte[SlipCodec.MAX_FRAME];
    SlipCodec codec = new SlipCodec();
    int length = codec.encode(body, frame);
    for (int bit = 0; bit < 8 * length; bit++) {
      List<ByteBuffer> found = new ArrayList<>();
      for (int i = 0; i < 2 * length; i++) {
        ByteBuffer got =
            codec.decode((byte) (frame[i % length] ^ (i == bit / 8 ? 1 << (bit % 8) : 0)));
        if (got != null) {
          found.add(ByteBuffer.wrap(Arrays.copyOf(got.array(), got.limit())));
        }
      }
      assertThat(found).containsExactly(ByteBuffer.wrap(body));
    }
  }

  @Test
  void inputsShareAReportOnlyWhileItIsFresh() throws PortException {
    IoBoard board = connected();
    board.read(0);
    assertThat(board.read(0).count(0)).isEqualTo(2);
    assertThat(board.read(1).count(0)).isEqualTo(2);
    assertThat(board.read(0).count(0)).isEqualTo(3);
    line.now += MS;
    assertThat(board.read(1).count(0)).isEqualTo(4);
  }

  @Test
  void aSilentBoardIsSentLittleAndThenOnlyStopsUntilItIsHeardAgain() throws PortException {
    IoBoard board = connected();
    line.board = ignored -> {};
    for (int i = 0; i < 50; i++) {
      board.tell(BoardRequest.DRIVE, 0, 1);
    }
    line.now += 99 * MS;
    board.poll();
    line.now += 2 * MS;
    assertThatThrownBy(board::poll).hasMessageContainingAll("ttyACM7 does not answer", "cable");
    assertThatThrownBy(() -> board.tell(BoardRequest.DRIVE, 0, 1))
        .isInstanceOf(PortException.class);
    board.tell(BoardRequest.STOP, 0, 0);
    assertThat(line.written).hasSize(14);

    line.board = line::answer;
    line.announce();
    assertThat(board.read(0).count(0)).isEqualTo(15);
  }

  @Test
  void aPauseOfTheProcessIsNotHeldAgainstTheBoard() throws PortException {
    IoBoard board = connected();
    long number = board.tell(BoardRequest.DRIVE, 0, 1);
    line.now += 5000 * MS;
    board.poll();
    assertThat(board.answered()).isEqualTo(number);
  }

  @Test
  void answersAreMatchedWhenTheSequenceNumberWraps() throws PortException {
    IoBoard board = connected();
    for (int number = 1; number < 70_000; number++) {
      assertThat((short) board.read(0).count(0)).isEqualTo((short) number);
    }
  }

  @Test
  void aPortThatIsGoneIsClosedAtOnceAndOpenedWhenItIsBack() throws PortException {
    IoBoard board = connected();
    ScriptedLine first = line;
    first.failure = new PortException("unplugged", "plug it in");
    assertThatThrownBy(board::poll).isSameAs(first.failure);
    assertThat(first.closed).isTrue();

    line = new ScriptedLine().announce();
    assertThatThrownBy(() -> board.read(0)).isSameAs(first.failure);
    first.now += 600 * MS;
    assertThat(board.read(0).count(0)).isEqualTo(2);

    board.close();
    line.now += 5000 * MS;
    assertThatThrownBy(board::poll).hasMessageContaining("is closed");
  }
}
