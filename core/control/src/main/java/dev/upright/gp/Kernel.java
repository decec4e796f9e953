package dev.upright.gp;

/**
 * The paper's covariance between two values d slots apart.
 *
 * <p>k(d) = hq² exp(-d² / 2hk²) + exp(-2 sin²(νπd))
 *
 * @param timeScale hk, in slots
 * @param outputScale hq, in the unit of the values
 * @param frequency ν, in cycles per slot; a whole number makes the periodic term a constant
 * @param noiseVariance the variance of the noise on each value
 */
public record Kernel(double timeScale, double outputScale, double frequency, double noiseVariance) {
  /** The least noise, as a share of k(0), with which a Gram matrix still factors in doubles. */
  private static final double JITTER = 1e-10;

  /** Refuses a parameter that is negative or not finite, and a time scale of zero. */
  public Kernel {
    require("time scale", timeScale, timeScale > 0, "above 0");
    require(
        "output scale", outputScale, outputScale >= 0 && outputScale <= 1e150, "from 0 to 1e150");
    require("frequency", frequency, frequency >= 0, "at least 0");
    require("noise variance", noiseVariance, noiseVariance >= 0, "at least 0");
  }

  /** Returns k(lag), which leaves out the noise. */
  public double covariance(long lag) {
    double distance = lag / timeScale;
    // Whole cycles go first, so that long lags lose no precision to π.
    double cycles = (frequency - Math.rint(frequency)) * lag;
    // From Java 21 on StrictMath.sin allocates, which the default frequency is spared.
    double sine = cycles == 0 ? 0 : StrictMath.sin(Math.PI * (cycles - Math.rint(cycles)));
    return outputScale * outputScale * StrictMath.exp(-distance * distance / 2)
        + StrictMath.exp(-2 * sine * sine);
  }

  /** Returns σ², which the Gram matrix has on its diagonal beside k(0). */
  double nugget() {
    return Math.max(noiseVariance, JITTER * covariance(0));
  }

  private static void require(String name, double value, boolean inRange, String range) {
    if (!inRange || !Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "the kernel's " + name + " is " + value + " but must be finite and " + range);
    }
  }
}
