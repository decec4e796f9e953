package dev.upright.testbed;

import dev.upright.config.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** The seeds of an experiment, in rising order and each once. */
public record Seeds(List<Long> list) {
  private static final int MOST = 100_000;
  private static final Pattern RANGE =
      Pattern.compile("\\s*(\\d{1,18})\\s*(?:-\\s*(\\d{1,18})\\s*)?");

  public static final Seeds DEFAULT = parse("1-10");

  /** Reads seeds and ranges with commas between them, such as {@code 1-5,9}. */
  public static Seeds parse(String text) {
    SortedSet<Long> seeds = new TreeSet<>();
    for (String part : text.split(",", -1)) {
      Matcher range = RANGE.matcher(part);
      if (!range.matches()) {
        throw refusal(text, "expected whole numbers from 0 up, such as 11-30 or 1,4,7");
      }
      long first = Long.parseLong(range.group(1));
      long last = range.group(2) == null ? first : Long.parseLong(range.group(2));
      if (last < first) {
        throw refusal(text, "a range must rise, as in " + last + "-" + first);
      }
      if (last - first + seeds.size() >= MOST) {
        throw refusal(text, "expected at most " + MOST + " seeds");
      }
      for (long seed : LongStream.rangeClosed(first, last).toArray()) {
        if (!seeds.add(seed)) {
          throw refusal(text, "seed " + seed + " is there twice, and would count twice");
        }
      }
    }
    return new Seeds(List.copyOf(seeds));
  }

  private static BadInputException refusal(String text, String why) {
    return new BadInputException("--seeds: found '" + text + "'; " + why);
  }

  /** Returns the shortest text that {@link #parse} reads as these seeds. */
  @Override
  public String toString() {
    List<String> ranges = new ArrayList<>();
    int first = 0;
    for (int i = 0; i < list.size(); i++) {
      if (i + 1 == list.size() || list.get(i + 1) != list.get(i) + 1) {
        ranges.add(i == first ? list.get(i).toString() : list.get(first) + "-" + list.get(i));
        first = i + 1;
      }
    }
    return String.join(",", ranges);
  }
}
