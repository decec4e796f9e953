package dev.upright.report;

import dev.upright.loop.Limits;
import dev.upright.protocol.Mode;
import dev.upright.scenario.Scenario;
import dev.upright.scenario.Scenario.Hold;

/**
 * Decides whether one plant is held. A plant that starts upright is judged from the first slot. A
 * real or hanging one is judged from when its actuator starts to balance it.
 */
final class HoldCriterion {
  /** The bound on the angle is waived for this many seconds after a push. */
  private static final double RECOVERY = 3;

  private static final long NOT_YET = -1;

  private final Hold hold;
  private final double fallenAt;
  private final long settling;
  private final long recovery;
  private long since;
  private boolean everDriven;
  private boolean down;
  private String loss = "";
  private long lostAt = NOT_YET;
  private double worstAngle;
  private double worstSettledAngle;

  HoldCriterion(Scenario scenario, PlantRow row) {
    hold = scenario.hold();
    fallenAt = row.plant().group().loop().model().fallenAt();
    settling = scenario.slotAt(hold.after());
    recovery = scenario.slotAt(RECOVERY);
    since = row.truth() == null || row.plant().group().startsDown() ? NOT_YET : 0;
  }

  void see(long slot, PlantRow row) {
    GroundTruth truth = row.truth();
    everDriven = everDriven || (truth == null ? row.mode().isDriving() : !truth.isInHand());
    if (truth != null && truth.isAtTrackEnd()) {
      fall(slot, "it reached the end of its track");
    }
    if (since == NOT_YET) {
      if (row.mode() != Mode.ARMED) {
        return;
      }
      since = slot;
    }
    if (truth == null && !row.mode().isDriving()) {
      // From here on the base knows too little of a real plant to vouch for it.
      fall(slot, "its motor stopped");
    }
    seeAngle(slot, Math.abs(row.angle()), truth == null ? Long.MIN_VALUE : truth.pushedSlot());
  }

  private void seeAngle(long slot, double angle, long pushedSlot) {
    if (!Double.isFinite(angle)) {
      fall(slot, "it diverged");
      return;
    }
    worstAngle = angle > worstAngle ? angle : worstAngle;
    if (angle > fallenAt) {
      fall(slot, "it fell");
    }
    if (slot >= since + settling && slot - recovery > pushedSlot) {
      worstSettledAngle = angle > worstSettledAngle ? angle : worstSettledAngle;
      if (angle > hold.angle() && !isLost()) {
        lose(slot, "its angle passed " + Limits.figure(hold.angle()) + " rad");
      }
    }
  }

  private void fall(long slot, String why) {
    down = true;
    lose(slot, why);
  }

  private void lose(long slot, String why) {
    if (!isLost()) {
      loss = why;
      lostAt = slot;
    }
  }

  /** Tells whether it can no longer end as held. */
  boolean isLost() {
    return lostAt != NOT_YET;
  }

  /** Tells whether it has been lost for more than an angle that passed the bound to be held. */
  boolean isDown() {
    return down;
  }

  boolean isJudged() {
    return since != NOT_YET;
  }

  boolean wasBalanced() {
    return everDriven && isJudged();
  }

  boolean isHeld() {
    return !isLost() && wasBalanced();
  }

  /** Returns why it is not held, or "". */
  String cause() {
    return isLost() || isHeld() ? loss : "it was never balanced";
  }

  long lostAt() {
    return lostAt;
  }

  double worstAngle() {
    return worstAngle;
  }

  double worstSettledAngle() {
    return worstSettledAngle;
  }
}
