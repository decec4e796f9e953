package dev.upright.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.upright.config.BadInputException;
import dev.upright.sweep.Grid.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The finished runs of a sweep, one line of JSON each. Every process appends to a file of its own,
 * so shards need no lock, and their folders merge by copying.
 */
final class Journal {
  private static final int VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path folder;
  private final String prefix;
  private final Path own;

  Journal(Path sweep, Shard shard) {
    folder = sweep.resolve("journal");
    prefix = "shard-" + shard.number() + "-of-" + shard.count() + "-";
    own = folder.resolve(prefix + UUID.randomUUID() + ".jsonl");
  }

  synchronized void add(Run run, JsonNode summary) throws IOException {
    ObjectNode line = JSON.createObjectNode().put("version", VERSION);
    line.put("point", run.point().fingerprint()).put("seed", run.seed()).set("summary", summary);
    Files.createDirectories(folder);
    Files.writeString(own, line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  /** Returns the summaries of those runs that any process has finished. */
  Map<Run, JsonNode> read(List<Run> runs) throws IOException {
    Map<String, Run> wanted = new HashMap<>();
    runs.forEach(run -> wanted.put(run.point().fingerprint() + "/" + run.seed(), run));
    Map<Run, JsonNode> found = new HashMap<>();
    for (Path file : files()) {
      for (String line : lines(file)) {
        JsonNode entry = parse(line);
        if (entry.path("version").asInt() > VERSION) {
          throw new BadInputException(file + " is from a later release; upgrade Upright");
        }
        Run run = wanted.get(entry.path("point").asText() + "/" + entry.path("seed").asText());
        if (run != null && entry.path("summary").isObject()) {
          found.put(run, entry.path("summary"));
        }
      }
    }
    return found;
  }

  private static List<String> lines(Path file) throws IOException {
    try {
      return new String(Files.readAllBytes(file), UTF_8).lines().toList();
    } catch (NoSuchFileException clearedByAnotherShard) {
      return List.of();
    }
  }

  /** A line that a kill or a full disk has cut short counts for nothing, so its run is repeated. */
  private static JsonNode parse(String line) {
    try {
      return JSON.readTree(line);
    } catch (JsonProcessingException cutShort) {
      return MissingNode.getInstance();
    }
  }

  /** Forgets the runs of this shard, or else all. */
  void clear(boolean all) throws IOException {
    for (Path file : files()) {
      if (String.valueOf(file.getFileName()).startsWith(all ? "shard-" : prefix)) {
        Files.deleteIfExists(file);
      }
    }
  }

  private List<Path> files() throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> file.toString().endsWith(".jsonl")).sorted().toList();
    }
  }
}
