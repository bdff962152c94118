package org.cfmatrix.sweep;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Runs the accuracy sweep. bin/sweep starts it and lists its arguments. */
public final class Sweep {
  /** Cases that take so many seconds are printed. */
  static final double SLOW = 2;

  private int[] cases;
  private Predicate<String> filter = description -> true;
  private ReferenceCache cache;
  private int workers = Math.min(4, Runtime.getRuntime().availableProcessors());
  private double watchdog = 180;
  private double slow = SLOW;
  private boolean listAll;
  private boolean asHandles;

  Sweep(String... arguments) throws IOException {
    List<Integer> numbers = new ArrayList<>();
    for (String argument : arguments) {
      if (argument.matches("\\d+") && numbers.size() < 2) {
        numbers.add(Integer.valueOf(argument));
      } else {
        int equals = argument.indexOf('=');
        set(argument.substring(0, equals + 1), argument.substring(equals + 1));
      }
    }
    if (cases == null) {
      int first = numbers.size() > 1 ? numbers.get(1) : 0;
      cases = IntStream.range(first, first + (numbers.isEmpty() ? 5000 : numbers.get(0))).toArray();
    }
  }

  private void set(String name, String value) throws IOException {
    switch (name) {
      case "cases=":
        cases = Arrays.stream(value.split(",")).mapToInt(Integer::parseInt).toArray();
        listAll = true;
        break;
      case "only=":
        filter = filter.and(Pattern.compile(value).asPredicate());
        break;
      case "skip=":
        filter = filter.and(Pattern.compile(value).asPredicate().negate());
        break;
      case "cache=":
        cache = new ReferenceCache(Paths.get(value));
        break;
      case "functions=":
        asHandles = value.equals("handles");
        break;
      case "workers=":
        workers = Integer.parseInt(value);
        break;
      case "watchdog=":
        watchdog = Double.parseDouble(value);
        break;
      case "slow=":
        slow = Double.parseDouble(value);
        break;
      default:
        throw new IllegalArgumentException(
            "Unknown argument " + name + value + "; see bin/sweep --help.");
    }
  }

  /** Runs the chosen cases and tells the listener of each as it ends. */
  Report run(Consumer<Outcome> listener) throws InterruptedException, ExecutionException {
    Report report = new Report(Collections.emptyList());
    AtomicInteger next = new AtomicInteger();
    Callable<Void> worker =
        () -> {
          for (int k = next.getAndIncrement(); k < cases.length; k = next.getAndIncrement()) {
            runCase(cases[k], report, listener);
          }
          return null;
        };
    ExecutorService pool = Executors.newFixedThreadPool(workers);
    try {
      CompletionService<Void> running = new ExecutorCompletionService<>(pool);
      for (int k = 0; k < workers; k++) {
        running.submit(worker);
      }
      for (int k = 0; k < workers; k++) {
        running.take().get();
      }
      return report;
    } finally {
      pool.shutdownNow();
    }
  }

  private void runCase(int index, Report report, Consumer<Outcome> listener) throws Exception {
    long start = System.nanoTime();
    Case problem = new Case(index);
    if (filter.test(problem.toString()) && (!asHandles || Handles.suit(problem))) {
      Reference[] references = cache == null ? Reference.of(problem) : cache.get(problem);
      report.addPreparation((System.nanoTime() - start) / 1e9);
      Outcome outcome =
          new Outcome(problem.trial(), references, () -> Call.solve(problem, asHandles), watchdog);
      report.add(outcome);
      listener.accept(outcome);
    }
  }

  private void printIfNotable(Outcome outcome) {
    if (listAll || outcome.isFault()) {
      System.out.println(outcome);
    } else if (outcome.seconds >= slow) {
      System.out.println("SLOW " + outcome);
    }
  }

  public static void main(String[] arguments) throws Exception {
    Sweep sweep = new Sweep(arguments);
    sweep.run(sweep::printIfNotable).conclude(!sweep.listAll);
  }
}
