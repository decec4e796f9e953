package dev.upright.firmware;

import dev.upright.node.Identity;
import dev.upright.recording.Recorder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A firmware's {@code --out}. */
public final class RecordingOption {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Record every input and decision there, for 'upright replay'.")
  private @Nullable Path folder;

  Recorder open(Identity node) {
    return Recorder.open(folder, node);
  }
}
