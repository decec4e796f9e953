package dev.upright.report;

import dev.upright.base.Peer;
import java.util.List;

/** Running counts of what the whole cell did, against which one plant's silence is judged. */
final class CellActivity {
  private long lateSlots;
  private long answeredSlots;
  private long newestAnswer = -1;

  void see(long lateSoFar, List<PlantRow> rows) {
    lateSlots = lateSoFar;
    long newest = newestAnswer;
    for (PlantRow row : rows) {
      Peer peer = row.peer();
      newest = Math.max(newest, peer == null ? -1 : peer.uplink().freshSlot());
    }
    answeredSlots += newest > newestAnswer ? 1 : 0;
    newestAnswer = newest;
  }

  long lateSlots() {
    return lateSlots;
  }

  /** Returns in how many slots a newer state came from any plant. */
  long answeredSlots() {
    return answeredSlots;
  }
}
