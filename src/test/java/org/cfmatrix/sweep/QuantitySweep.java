package org.cfmatrix.sweep;

import java.util.Collections;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Runs the cases of the sweep for forms, derivatives or normalised columns. The arguments are
 * {@code form}, {@code derivative} or {@code normalized}, then the number of cases, the first one
 * and the seconds after which a case is stopped. A name that ends in {@code -handles} passes the
 * functions by their values.
 */
public final class QuantitySweep {
  private static final double WATCHDOG = 180;
  private static final String HANDLES = "-handles";

  private QuantitySweep() {}

  static Quantity draw(String name, Case problem) {
    switch (name.replace(HANDLES, "")) {
      case "form":
        return new FormQuantity(problem);
      case "derivative":
        return new DerivativeQuantity(problem);
      case "normalized":
        return new NormalizedQuantity(problem);
      default:
        throw new IllegalArgumentException("Use form, derivative or normalized, not " + name);
    }
  }

  static Report run(String name, IntStream cases) throws InterruptedException {
    return run(name, cases, WATCHDOG, (quantity, outcome) -> {});
  }

  private static Report run(
      String name, IntStream cases, double watchdog, BiConsumer<Quantity, Outcome> listener)
      throws InterruptedException {
    Report report = new Report(Collections.emptyList());
    for (int index : cases.toArray()) {
      long start = System.nanoTime();
      Case problem = new Case(index);
      if (problem.target == Target.PHIMV) {
        continue;
      }
      Quantity quantity = draw(name, problem);
      quantity.asHandle = name.endsWith(HANDLES);
      if (quantity.asHandle && !Handles.suit(problem)) {
        continue;
      }
      Reference[] references = quantity.references();
      report.addPreparation((System.nanoTime() - start) / 1e9);
      if (references.length > 0) {
        Outcome outcome = new Outcome(problem.trial(), references, quantity::solve, watchdog);
        report.add(outcome);
        listener.accept(quantity, outcome);
      }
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
            (quantity, outcome) -> {
              if (count == 1 || outcome.isFault()) {
                System.out.println(outcome + " | " + quantity);
              }
            });
    report.conclude(count > 1);
  }
}
