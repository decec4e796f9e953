package dev.upright.link;

import dev.upright.config.BadInputException;
import dev.upright.scenario.LinkSpec;
import java.util.ServiceLoader;

/** Reads the file of a link trace. The tools provide one, which {@code ServiceLoader} finds. */
@FunctionalInterface
public interface TraceLoader {
  /**
   * Returns the trace in a file.
   *
   * @throws BadInputException if the file is no trace, or could be read in two ways
   */
  DelayTrace load(LinkSpec.Trace trace);

  static TraceLoader installed() {
    return ServiceLoader.load(TraceLoader.class)
        .findFirst()
        .orElseThrow(() -> new BadInputException("this program cannot read link traces"));
  }
}
