package dev.upright.base;

import dev.upright.protocol.Mode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks after the plants that the scheduler does not see. It polls idle and fallen ones slowly, and
 * lets those that wait to swing up do so one at a time.
 */
final class IdlePoller {
  /** The slots between polls of any plant that may be lifted upright at any moment. */
  private static final int READY_GAP = 10;

  /** The slots between polls of any other idle plant, and between two polls of the same one. */
  private static final int IDLE_GAP = 25;

  private static final int IDLE_INTERVAL = 100;

  /** The slots between the states of a plant that swings up. */
  private static final int SWING_INTERVAL = 8;

  private final List<Peer> peers;
  private final CellTime time;
  private long nextPoll = READY_GAP;
  private @Nullable Peer swinger;

  IdlePoller(List<Peer> peers, CellTime time) {
    this.peers = peers;
    this.time = time;
  }

  /** Reconsiders whose turn it is to swing, after a node's mode has changed. */
  void review() {
    if (swinger == null || !wantsToSwing(swinger) || isUnreachable(swinger)) {
      swinger =
          peers.stream()
              .filter(peer -> wantsToSwing(peer) && !isUnreachable(peer))
              .findFirst()
              .orElse(null);
    }
  }

  private static boolean wantsToSwing(Peer peer) {
    Mode mode = peer.actuator().mode();
    return peer.sensor().mode() == Mode.READY
        && (mode == Mode.QUEUED || mode == Mode.SWINGING)
        && !peer.isStopped()
        && peer.canSwing();
  }

  private static boolean isUnreachable(Peer peer) {
    return peer.uplink().isSilent() || peer.downlink().isSilent();
  }

  boolean isSwinger(Peer peer) {
    return peer == swinger;
  }

  void uplink(SlotBudget turn) {
    if (swinger != null) {
      Exchange uplink = swinger.uplink();
      if (uplink.isOpen() && !uplink.inFlight() && uplink.age() >= SWING_INTERVAL) {
        turn.reserve(swinger);
      }
    }
    if (time.slot() >= nextPoll && turn.remaining() > 0) {
      review();
      poll(turn);
    }
  }

  void downlink(SlotBudget turn) {
    if (swinger != null) {
      Exchange downlink = swinger.downlink();
      if (downlink.isOpen() && !downlink.inFlight() && swinger.downlinkRisk() > 0) {
        turn.reserve(swinger);
      }
    }
  }

  private void poll(SlotBudget turn) {
    Peer chosen = null;
    double longest = 0;
    for (Peer peer : peers) {
      boolean idle = !peer.isActive() && !isSwinger(peer) && peer.sensor().mode() != Mode.OFFLINE;
      double overdue =
          peer.uplink().sinceTurn() / (double) (isReady(peer) ? READY_GAP : IDLE_INTERVAL);
      if (idle && overdue >= 1 && overdue > longest && peer.uplink().isOpen()) {
        chosen = peer;
        longest = overdue;
      }
    }
    nextPoll = time.slot() + (chosen == null || isReady(chosen) ? READY_GAP : IDLE_GAP);
    if (chosen != null) {
      turn.reserve(chosen);
    }
  }

  private static boolean isReady(Peer peer) {
    return peer.actuator().mode() == Mode.READY;
  }
}
