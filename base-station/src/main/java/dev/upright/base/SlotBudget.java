package dev.upright.base;

import dev.upright.schedule.PlantView;
import dev.upright.schedule.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;

/** One direction's budget in the present slot. Whatever a scheduler does, it cannot overspend. */
final class SlotBudget implements Turn {
  private final List<Peer> peers;
  private final Predicate<Peer> eligible;
  private final ObjDoubleConsumer<Peer> send;
  private final CellTime time;
  private final List<PlantView> listed = new ArrayList<>();
  private boolean stale;
  private int remaining;

  SlotBudget(
      List<Peer> peers, CellTime time, Predicate<Peer> eligible, ObjDoubleConsumer<Peer> send) {
    this.peers = peers;
    this.time = time;
    this.eligible = eligible;
    this.send = send;
  }

  void refill(int messages) {
    remaining = messages;
  }

  /** Returns this, with the list of plants brought up to date. */
  Turn offer() {
    stale = true;
    return this;
  }

  /** Spends a message on a plant that the scheduler does not see. */
  void reserve(Peer peer) {
    if (remaining > 0) {
      spend(peer, Double.POSITIVE_INFINITY);
    }
  }

  @Override
  public void give(PlantView plant, double power) {
    Peer peer = peers.get(plant.index());
    if (remaining > 0 && eligible.test(peer)) {
      spend(peer, power);
    }
  }

  private void spend(Peer peer, double power) {
    remaining--;
    stale = true;
    send.accept(peer, power);
  }

  @Override
  public List<PlantView> plants() {
    if (stale) {
      stale = false;
      listed.clear();
      for (Peer peer : peers) {
        if (eligible.test(peer)) {
          listed.add(peer);
        }
      }
    }
    return listed;
  }

  @Override
  public long slot() {
    return time.slot();
  }

  @Override
  public int remaining() {
    return remaining;
  }
}
