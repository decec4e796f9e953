package dev.upright.gp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses a kernel by the probability that it gives to the data.
 *
 * <p>The likelihood has many peaks, above all in the frequency. So coarse scans find a smooth
 * explanation, a periodic one and a mix of both, and a compass search climbs from each. The number
 * of trials is bounded, and with it the time; the highest peak is not guaranteed.
 */
public final class MarginalLikelihood {
  private static final int MOST_FREQUENCIES = 64;
  private static final int TIME_SCALES = 8;
  private static final int ROUNDS = 12;

  /** The search keeps each scale between this and its inverse. */
  private static final double LARGEST_SCALE = 1e30;

  private final long[] slots;

  /** By component, then by point. */
  private final double[][] y;

  private record Trial(Kernel kernel, double likelihood) {}

  private MarginalLikelihood(long[] slots, double[][] values) {
    if (slots.length != values.length) {
      throw new IllegalArgumentException(
          "there are " + slots.length + " slots but " + values.length + " values");
    }
    this.slots = slots;
    y = new double[slots.length == 0 ? 0 : values[0].length][slots.length];
    for (int i = 0; i < slots.length; i++) {
      if (i > 0 && slots[i] <= slots[i - 1]) {
        throw new IllegalArgumentException("slot " + slots[i] + " must come after " + slots[i - 1]);
      }
      if (values[i].length != y.length || !Arrays.stream(values[i]).allMatch(Double::isFinite)) {
        throw new IllegalArgumentException(
            "the value at slot " + slots[i] + " must be " + y.length + " finite numbers");
      }
      for (int c = 0; c < y.length; c++) {
        y[c][i] = values[i][c];
      }
    }
  }

  /**
   * Returns a kernel under which the data are at least as likely as under {@code start}: the same
   * one for the same arguments, and {@code start} itself for fewer than three points.
   *
   * @param slots increasing
   * @param values for each slot, the vector of components
   */
  public static Kernel fit(long[] slots, double[][] values, Kernel start) {
    MarginalLikelihood data = new MarginalLikelihood(slots, values);
    return slots.length < 3 || data.y.length == 0 ? start : data.search(start);
  }

  /** Returns ln p(values | slots, kernel), summed over the components. */
  static double log(long[] slots, double[][] values, Kernel kernel) {
    return new MarginalLikelihood(slots, values).trial(kernel).likelihood();
  }

  private Kernel search(Kernel start) {
    double power =
        bounded(
            Arrays.stream(y)
                .flatMapToDouble(Arrays::stream)
                .map(v -> v * v)
                .average()
                .orElseThrow());
    // On whole slots every frequency has an alias from 0 to 1/2.
    int frequencies = (int) Math.min(MOST_FREQUENCIES, 2 * span());
    double spacing = 0.5 / frequencies;
    Trial smooth = climb(better(trial(start), bestTimeScale(0, power)), spacing);

    Trial periodic =
        best(
            IntStream.rangeClosed(1, frequencies)
                .mapToObj(
                    i -> new Kernel(span() / 2, Math.sqrt(power) / 3, i * spacing, power / 10)));
    periodic = climb(periodic, spacing);
    // What the period leaves over, and has been put down to noise, may itself be smooth.
    Kernel found = periodic.kernel();
    Trial both = climb(bestTimeScale(found.frequency(), found.nugget()), spacing / 8);
    return better(smooth, better(periodic, both)).kernel();
  }

  /** Scans from one slot to the whole span, with most of the given power in the smooth term. */
  private Trial bestTimeScale(double frequency, double power) {
    return best(
        IntStream.rangeClosed(0, TIME_SCALES)
            .mapToDouble(i -> StrictMath.pow(span(), (double) i / TIME_SCALES))
            .mapToObj(timeScale -> new Kernel(timeScale, Math.sqrt(power), frequency, power / 30)));
  }

  private double span() {
    return (double) (slots[slots.length - 1] - slots[0]);
  }

  /** Steps along each parameter in turn, further after a success and less far after a failure. */
  private Trial climb(Trial from, double frequencyStep) {
    double[] steps = {0.5, 0.5, frequencyStep / 2, 1.5};
    Trial best = from;
    for (int round = 0; round < ROUNDS; round++) {
      for (int axis = 0; axis < steps.length; axis++) {
        Trial next = trial(moved(best.kernel(), axis, steps[axis]));
        if (next.likelihood() <= best.likelihood()) {
          steps[axis] = -steps[axis];
          next = trial(moved(best.kernel(), axis, steps[axis]));
        }
        steps[axis] *= next.likelihood() > best.likelihood() ? 1.3 : 0.5;
        best = better(best, next);
      }
    }
    return best;
  }

  /** Adds the step to the frequency, or to the logarithm of a scale. */
  private static Kernel moved(Kernel from, int axis, double step) {
    double factor = StrictMath.exp(step);
    return new Kernel(
        axis == 0 ? bounded(from.timeScale() * factor) : from.timeScale(),
        axis == 1 ? bounded(from.outputScale() * factor) : from.outputScale(),
        axis == 2 ? Math.abs(from.frequency() + step) : from.frequency(),
        axis == 3 ? bounded(from.nugget() * factor) : from.noiseVariance());
  }

  private static double bounded(double scale) {
    return Math.max(1 / LARGEST_SCALE, Math.min(LARGEST_SCALE, scale));
  }

  private Trial best(Stream<Kernel> kernels) {
    return kernels
        .map(this::trial)
        .max(Comparator.comparingDouble(Trial::likelihood))
        .orElseThrow();
  }

  private static Trial better(Trial held, Trial challenger) {
    return challenger.likelihood() > held.likelihood() ? challenger : held;
  }

  private Trial trial(Kernel kernel) {
    Gram gram = new Gram(kernel, slots.length);
    for (long slot : slots) {
      gram.append(slot);
    }
    // -2 ln p = y'(K + σ²I)⁻¹y + ln det(K + σ²I) + n ln 2π, for each component
    double deviance =
        y.length * (gram.logDeterminant() + slots.length * StrictMath.log(2 * Math.PI));
    for (double[] component : y) {
      double[] alpha = component.clone();
      gram.solve(alpha);
      deviance += gram.dot(component, alpha);
    }
    return new Trial(kernel, Double.isFinite(deviance) ? -deviance / 2 : Double.NEGATIVE_INFINITY);
  }
}
