package org.cfmatrix.sweep;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cfmatrix.sweep.edge.CutEdge;
import org.cfmatrix.sweep.edge.DrivenEdge;
import org.cfmatrix.sweep.edge.FaintEdge;
import org.cfmatrix.sweep.edge.HandleEdge;
import org.cfmatrix.sweep.edge.NearIdentityEdge;
import org.cfmatrix.sweep.edge.NullSpaceEdge;
import org.cfmatrix.sweep.edge.SingularMassEdge;
import org.cfmatrix.sweep.problem.ActionQuestion;
import org.cfmatrix.sweep.problem.Case;
import org.cfmatrix.sweep.problem.Question;
import org.cfmatrix.sweep.problem.Reference;
import org.cfmatrix.sweep.problem.ReferenceCache;
import org.cfmatrix.sweep.quantity.AbsoluteQuantity;
import org.cfmatrix.sweep.quantity.DerivativeQuantity;
import org.cfmatrix.sweep.quantity.EntriesQuantity;
import org.cfmatrix.sweep.quantity.FormQuantity;
import org.cfmatrix.sweep.quantity.GradientQuantity;
import org.cfmatrix.sweep.quantity.LargeDiagonal;
import org.cfmatrix.sweep.quantity.ManyColumns;
import org.cfmatrix.sweep.quantity.ManyTimes;
import org.cfmatrix.sweep.quantity.NormalizedQuantity;
import org.cfmatrix.sweep.verdict.Outcome;
import org.cfmatrix.sweep.verdict.Report;

/** Runs one family of the accuracy sweep. bin/sweep starts it and lists its arguments. */
public final class Sweep {
  private final Map<String, IntFunction<Question>> families = new TreeMap<>();
  private IntFunction<Question> family;
  private int[] cases;
  private Predicate<String> filter = description -> true;
  private ReferenceCache cache;
  private int workers = Math.min(4, Runtime.getRuntime().availableProcessors());
  private double watchdog = 180;
  private double slow = 2;
  private boolean listAll;
  private boolean asHandles;

  Sweep(String... arguments) throws IOException {
    families.put("form", k -> new FormQuantity(new Case(k), asHandles));
    families.put("derivative", k -> new DerivativeQuantity(new Case(k), asHandles));
    families.put("normalized", k -> new NormalizedQuantity(new Case(k), asHandles));
    families.put("prepared", k -> new ActionQuestion(new Case(k), asHandles, true, cache));
    families.put("times", k -> new ManyTimes(new Case(k)));
    families.put("columns", k -> new ManyColumns(new Case(k), asHandles));
    families.put("large-diagonals", k -> new LargeDiagonal(new Case(k), asHandles));
    families.put("entries", k -> new EntriesQuantity(new Case(k), asHandles));
    families.put("gradient", k -> new GradientQuantity(new Case(k), asHandles));
    families.put("absolute", k -> new AbsoluteQuantity(new Case(k), asHandles));
    families.put("driven", DrivenEdge::new);
    families.put("null-space", NullSpaceEdge::new);
    families.put("singular-mass", SingularMassEdge::new);
    families.put("cut", CutEdge::new);
    families.put("faint", FaintEdge::new);
    families.put("handles", HandleEdge::new);
    families.put("near-identity", NearIdentityEdge::new);
    List<Integer> numbers = new ArrayList<>();
    for (String argument : arguments) {
      if (argument.matches("\\d+") && numbers.size() < 3) {
        numbers.add(Integer.valueOf(argument));
      } else if (family == null && !argument.contains("=")) {
        choose(argument);
      } else {
        int equals = argument.indexOf('=');
        set(argument.substring(0, equals + 1), argument.substring(equals + 1));
      }
    }
    if (numbers.size() > 2) {
      watchdog = numbers.get(2);
    }
    if (cases == null) {
      int first = numbers.size() > 1 ? numbers.get(1) : 0;
      int count = !numbers.isEmpty() ? numbers.get(0) : family == null ? 5000 : 1000;
      cases = IntStream.range(first, first + count).toArray();
      listAll = count == 1;
    }
    if (family == null) {
      family = k -> new ActionQuestion(new Case(k), asHandles, false, cache);
    }
  }

  private void choose(String name) {
    asHandles |= name.endsWith("-handles");
    family = families.get(name.replace("-handles", ""));
    if (family == null) {
      throw new IllegalArgumentException("Use one of " + families.keySet() + ", not " + name);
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
    Question question = family.apply(index);
    if (!filter.test(question.trial().description)) {
      return;
    }
    Reference[] references = question.references();
    report.addPreparation((System.nanoTime() - start) / 1e9);
    if (references.length > 0) {
      Outcome outcome = new Outcome(question.trial(), references, question::solve, watchdog);
      report.add(outcome);
      listener.accept(outcome);
    }
  }

  private void printIfNotable(Outcome outcome) {
    if (listAll || outcome.isFault()) {
      System.out.println(outcome);
    } else if (outcome.effort.seconds >= slow) {
      System.out.println("SLOW " + outcome);
    }
  }

  public static void main(String[] arguments) throws Exception {
    Sweep sweep = new Sweep(arguments);
    sweep.run(sweep::printIfNotable).conclude(!sweep.listAll);
  }
}
