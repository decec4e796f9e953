package dev.upright.fit;

import java.util.Arrays;
import java.util.List;

/**
 * The reading at which a swinging pole would hang, over time. A slipping encoder or a warming
 * sensor moves it.
 */
final class ZeroDrift {
  /** How many turning points on either side weigh on the zero, as a standard deviation. */
  private static final double SMOOTHING = 2;

  private final double[] times;
  private final double[] centres;
  private final double width;

  /** Takes two or more half swings in a row. */
  ZeroDrift(List<HalfSwing> swings) {
    int count = swings.size() - 1;
    times = new double[count];
    centres = new double[count];
    // With turning points a, b, c that die down by one ratio, the centre is (ac - b²) / (a + c -
    // 2b).
    for (int i = 0; i < count; i++) {
      HalfSwing in = swings.get(i);
      HalfSwing out = swings.get(i + 1);
      times[i] = in.end();
      double before = in.from() - in.to();
      double after = out.to() - in.to();
      centres[i] = in.to() + before * after / (before + after);
    }
    width = SMOOTHING * (swings.get(count).end() - swings.get(0).start()) / swings.size();
  }

  /** Fits a line to the centres near a time. */
  double at(double time) {
    int nearest = Math.abs(Arrays.binarySearch(times, time) + 1);
    double weights = 0;
    double t1 = 0;
    double t2 = 0;
    double c1 = 0;
    double tc = 0;
    int reach = (int) (4 * SMOOTHING);
    for (int i = Math.max(0, nearest - reach); i < Math.min(times.length, nearest + reach); i++) {
      double t = (times[i] - time) / width;
      double weight = 1e-9 + Math.exp(-t * t / 2);
      weights += weight;
      t1 += weight * t;
      t2 += weight * t * t;
      c1 += weight * centres[i];
      tc += weight * t * centres[i];
    }
    double spread = weights * t2 - t1 * t1;
    return spread > 1e-9 * weights * weights ? (c1 * t2 - tc * t1) / spread : c1 / weights;
  }
}
