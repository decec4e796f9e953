package dev.upright.base;

import dev.upright.protocol.Mode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Serves a plant before its actuator cuts the motor for want of a new state, whatever the
 * scheduler. The methods in the literature know no such cut-off, so it must cost them no plant.
 */
final class KeepAlive {
  /**
   * The share of {@code limits.silence} after which a plant is due. The rest is left for retries.
   */
  private static final double DUE = 0.7;

  private static final long RETRIES = 4;

  private final List<Peer> peers;
  private final CellTime time;
  private final int airtime;
  private final List<Peer> due = new ArrayList<>();

  /** A message takes {@code airtime} slots. */
  KeepAlive(List<Peer> peers, CellTime time, int airtime) {
    this.peers = peers;
    this.time = time;
    this.airtime = airtime;
  }

  /** Opens a slot. */
  void uplink(SlotBudget turn) {
    due.clear();
    for (Peer peer : peers) {
      if (isDue(peer, peer.confirmedAge())
          && peer.confirmedAge() < peer.silenceLimit()
          && peer.actuator().mode() == Mode.ARMED) {
        due.add(peer);
      }
    }
    due.sort(Comparator.comparingLong(peer -> peer.silenceLimit() - peer.confirmedAge()));
    for (Peer peer : due) {
      if (isDue(peer, peer.uplink().age()) && !peer.uplink().inFlight()) {
        turn.give(peer);
      }
    }
  }

  void downlink(SlotBudget turn) {
    for (Peer peer : due) {
      if (peer.hasUnackedState() && !peer.downlink().inFlight()) {
        turn.give(peer);
      }
    }
  }

  private boolean isDue(Peer peer, long age) {
    // A grant, a state and a command have yet to cross the link, and each retry takes its airtime.
    long crossing = 2L * time.patienceInSlots() + RETRIES * (airtime - 1);
    return (double) (age + crossing) > DUE * (double) peer.silenceLimit();
  }
}
