package org.cfmatrix.sweep;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Runs one family of {@link Edge} problems. The arguments are its name, the number of cases, the
 * first one and the seconds after which a case is stopped.
 */
public final class EdgeSweep {
  static final Map<String, IntFunction<Edge>> FAMILIES = new TreeMap<>();

  private static final double WATCHDOG = 180;

  static {
    FAMILIES.put("cut", CutEdge::new);
    FAMILIES.put("faint", FaintEdge::new);
    FAMILIES.put("handles", HandleEdge::new);
    FAMILIES.put("near-identity", NearIdentityEdge::new);
  }

  private EdgeSweep() {}

  static Report run(String family, IntStream cases, double watchdog, Consumer<Outcome> listener)
      throws InterruptedException {
    if (!FAMILIES.containsKey(family)) {
      throw new IllegalArgumentException("Use one of " + FAMILIES.keySet() + ", not " + family);
    }
    Report report = new Report(Collections.emptyList());
    for (int index : cases.toArray()) {
      long start = System.nanoTime();
      Edge edge = FAMILIES.get(family).apply(index);
      Reference[] references = edge.references();
      report.addPreparation((System.nanoTime() - start) / 1e9);
      Outcome outcome = new Outcome(edge.trial, references, edge::solve, watchdog);
      report.add(outcome);
      listener.accept(outcome);
    }
    return report;
  }

  public static void main(String[] arguments) throws InterruptedException {
    int count = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 1000;
    int first = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 0;
    Report report =
        run(
            arguments[0],
            IntStream.range(first, first + count),
            arguments.length > 3 ? Double.parseDouble(arguments[3]) : WATCHDOG,
            outcome -> {
              if (count == 1 || outcome.isFault()) {
                System.out.println(outcome);
              } else if (outcome.seconds >= Sweep.SLOW) {
                System.out.println("SLOW " + outcome);
              }
            });
    report.conclude(count > 1);
  }
}
