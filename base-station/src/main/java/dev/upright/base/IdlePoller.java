package dev.upright.base;

import dev.upright.control.Spectrum;
import dev.upright.protocol.Mode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks after the plants that the scheduler does not see. It polls idle and fallen ones slowly, and
 * lets those that wait to swing up do so one at a time.
 */
final class IdlePoller {
  /** The least slots between polls of plants that may be lifted upright: a tenth of the link. */
  private static final int READY_GAP = 10;

  /** Likewise for any other idle plant. */
  private static final int IDLE_GAP = 25;

  /** The time between two polls of the same idle plant, in s. */
  private static final double IDLE_INTERVAL = 1;

  /**
   * A plant that swings up sends a state each time its natural swing has run this phase, in rad.
   */
  private static final double SWING_PHASE = 0.45;

  private final List<Peer> peers;
  private final CellTime time;
  private long nextPoll = READY_GAP;
  private @Nullable Peer swinger;
  private long swingInterval;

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
      swingInterval = swinger == null ? 0 : swingInterval(swinger);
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
      if (uplink.isOpen() && !uplink.inFlight() && uplink.age() >= swingInterval) {
        turn.reserve(swinger);
      }
    }
    if (time.slot() >= nextPoll && turn.remaining() > 0) {
      review();
      poll(turn);
    }
  }

  private static long swingInterval(Peer peer) {
    // The unstable pole is at exp(frequency × period).
    double phasePerSlot = StrictMath.log(Spectrum.radius(peer.loop().system().A()));
    return Math.max(1, Math.round(SWING_PHASE / phasePerSlot));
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
          peer.uplink().sinceTurn()
              / (isReady(peer) ? READY_GAP : IDLE_INTERVAL / peer.loop().period());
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
