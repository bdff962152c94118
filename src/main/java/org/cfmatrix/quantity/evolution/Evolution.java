package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.Sum;
import org.cfmatrix.Method;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Evaluation;
import org.cfmatrix.quantity.Ranges;
import org.cfmatrix.quantity.ScaledColumn;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * Solves y' = (c_1(t) A_1 + ... + c_m(t) A_m) y. The tolerance is about the results, whose errors
 * the system may amplify. So {@link Run}s with ever finer steps follow each other until two agree.
 */
public final class Evolution {
  private static final int MOST_RUNS = 5;

  /** The least and the most by which each run tightens the tolerance of its steps. */
  private static final double LEAST_TIGHTENING = 10;

  private static final double MOST_TIGHTENING = 1e4;

  private final Generator generator;
  private final Growth growth;
  private final Settings settings;
  private final Work work;

  /** Ascending: for a run backwards, the negatives of the caller's. */
  private final double[] times;

  private final double sign;

  public Evolution(
      List<SparseMatrix> matrices,
      @Nullable SparseMatrix mass,
      double[] given,
      Settings settings,
      Work work) {
    generator = new Generator(matrices, mass, work);
    this.settings = settings;
    this.work = work;
    sign = given[given.length - 1] < given[0] ? -1 : 1;
    times = Arrays.stream(given).map(t -> sign * t).toArray();
    growth = new Growth(generator, settings, times[times.length - 1] - times[0]);
  }

  /**
   * Sets column j + count * i to the solution from start j at time i.
   *
   * @param coefficients gives the real and the imaginary part of each in turn, for each time
   * @param resolution the length of the shortest pulse that has to be seen, or 0
   */
  public void fill(
      Evaluation result,
      List<Vec> all,
      Function<double[], List<double[]>> coefficients,
      double[] jumps,
      double resolution) {
    for (int k = 0; k < result.columns.length; k++) {
      Vec start = all.get(k % all.size());
      if (start.isZero() || times[k / all.size()] == times[0]) {
        int twos = settings.normalize ? Ranges.exponent(start) : 0;
        result.set(
            k,
            new Solution(Ranges.scaled(start.copy(), twos), 0, 0, 0, 0, Obstacle.ROUNDING),
            twos);
      }
    }
    if (times[0] == times[times.length - 1]) {
      return;
    }
    Function<double[], List<double[]>> forwards =
        t ->
            coefficients.apply(Arrays.stream(t).map(s -> sign * s).toArray()).stream()
                .map(c -> Arrays.stream(c).map(x -> sign * x).toArray())
                .collect(Collectors.toList());
    Samples samples = new Samples(forwards, times, resolution);
    double[] cuts = Arrays.stream(jumps).map(t -> sign * t).toArray();
    DoubleFunction<Pieces> fit =
        looseness ->
            new Pieces(samples, times, cuts, generator.norms, settings.tolerance, looseness);
    Pieces pieces = fit.apply(1);
    if (!pieces.isComplete) {
      throw CFMatrixException.invalidInput(
          "c is too rough: a million values have not resolved it. Name its jumps in Jumps, or make it smooth.");
    }
    int[] used = IntStream.range(0, all.size()).filter(j -> !all.get(j).isZero()).toArray();
    int[] exponents = Arrays.stream(used).map(j -> Ranges.exponent(all.get(j))).toArray();
    boolean complex =
        !generator.isReal() || all.stream().anyMatch(Vec::isComplex) || !samples.areReal();
    List<Solution> starts =
        IntStream.range(0, used.length)
            .mapToObj(
                j ->
                    Stepper.labelled(
                        Ranges.scaled(all.get(used[j]), exponents[j]).as(complex),
                        Solution.SCALAR,
                        Method.KRYLOV))
            .collect(Collectors.toList());
    Heap.require(
        3 * (complex ? 16.0 : 8.0) * all.get(0).size() * result.columns.length,
        "The results of two runs");
    boolean keepsSigns =
        generator.keepsNonnegative(samples.between(times[0], times[times.length - 1]).values());
    boolean keepsSums = keepsSigns && generator.hasZeroColumnSums();
    // Otherwise the slowest modes are real.
    boolean mayOscillate = !keepsSigns && !(samples.areReal() && generator.isHermitian());
    List<List<Solution>> solutions =
        starts.isEmpty()
            ? Collections.emptyList()
            : refine(
                pieces,
                fit,
                own -> solve(own, starts, exponents, mayOscillate, keepsSums),
                exponents);
    for (int i = 0; i < solutions.size(); i++) {
      for (int j = 0; j < used.length && times[i] > times[0]; j++) {
        Solution y = conserving(solutions.get(i).get(j), starts.get(j).y, keepsSigns);
        result.set(used[j] + all.size() * i, y, exponents[j]);
      }
    }
  }

  /** Fits the coefficients more closely for as long as the results may depend on their misfit. */
  private List<List<Solution>> refine(
      Pieces first,
      DoubleFunction<Pieces> fit,
      Function<Pieces, List<List<Solution>>> solve,
      int[] exponents) {
    Pieces pieces = first;
    List<List<Solution>> best = solve.apply(pieces);
    double least = error(best, exponents);
    for (double looseness = 1e-3;
        looseness > 0 && least > settings.tolerance && Double.isFinite(least) && !work.hasLimit();
        looseness *= 1e-3 * looseness) {
      Pieces finer = pieces.doubt > 0 ? fit.apply(looseness) : pieces;
      if (!finer.isComplete || pieces.doubt == 0) {
        break;
      } else if (finer.doubt != pieces.doubt) {
        pieces = finer;
        List<List<Solution>> solutions = solve.apply(pieces);
        double error = error(solutions, exponents);
        if (error > Math.max(least / 2, settings.tolerance) && least < 0.01) {
          break;
        }
        best = solutions;
        least = error;
      }
    }
    return best;
  }

  /** The largest error, on the scale of the tolerance. */
  private double error(List<List<Solution>> solutions, int[] exponents) {
    double error = 0;
    for (List<Solution> row : solutions) {
      for (int j = 0; j < row.size(); j++) {
        error = Math.max(error, new ScaledColumn(row.get(j), exponents[j]).error(false, settings));
      }
    }
    return error;
  }

  /** The rounding of a stiff generator's entries lets the sum of a distribution drift. */
  private static List<Solution> withSums(List<Solution> results, List<Solution> starts) {
    List<Solution> scaled = new ArrayList<>(results);
    for (int j = 0; j < scaled.size(); j++) {
      Solution y = scaled.get(j);
      double drift =
          Math.log(Sum.of(y.y.re()).getAsDouble() / Sum.of(starts.get(j).y.re()).getAsDouble())
              + y.logScale;
      if (starts.get(j).y.isNonnegative() && Math.abs(drift) < 1) {
        scaled.set(j, y.timesExp(-drift));
      }
    }
    return scaled;
  }

  /** The steepest fall from one result to a later one that still needs its digits. */
  private static double logOfDecay(List<List<Solution>> results, double[] floors) {
    double least = 0;
    for (int j = 0; j < floors.length; j++) {
      double highest = Double.NEGATIVE_INFINITY;
      for (List<Solution> atTime : results) {
        double log = Math.max(atTime.get(j).logOfNorm(), floors[j]);
        highest = Math.max(highest, log);
        least = log - highest < least ? log - highest : least;
      }
    }
    return least;
  }

  /** Every other run is on the shifted pieces, so each difference holds the error of the fit. */
  private List<List<Solution>> solve(
      Pieces pieces,
      List<Solution> starts,
      int[] exponents,
      boolean mayOscillate,
      boolean keepsSums) {
    double logOfFloor =
        settings.normalize
            ? Double.NEGATIVE_INFINITY
            : Math.max(settings.logOfFloor(), Math.log(Double.MIN_NORMAL));
    double[] floors =
        Arrays.stream(exponents).mapToDouble(twos -> logOfFloor - twos * Math.log(2)).toArray();
    List<List<Solution>> best =
        Collections.nCopies(
            times.length,
            starts.stream()
                .map(y -> Solution.unsolved(y.y, Obstacle.OSCILLATION))
                .collect(Collectors.toList()));
    List<List<Solution>> earlier = Collections.emptyList();
    double tolerance = Math.min(settings.tolerance, 1e-3);
    double least = Double.POSITIVE_INFINITY;
    Obstacle cause = pieces.doubt > settings.tolerance ? Obstacle.ROUGH_DRIVE : Obstacle.ROUNDING;
    boolean mayDamp = true;
    for (int level = 0; level < MOST_RUNS; level++) {
      Run run =
          new Run(generator, growth, settings, level, mayDamp, tolerance, times, starts, floors);
      if (!run.through(level % 2 == 0 ? pieces.shifted : pieces.list)) {
        break;
      }
      if (keepsSums) {
        run.results.replaceAll(atTime -> withSums(atTime, starts));
      }
      if (level == 0 && mayOscillate) {
        // Implicit steps erase a faint oscillation, which may outlast all the rest.
        mayDamp = !growth.mayOutlast(pieces.list, logOfDecay(run.results, floors));
      }
      List<List<Solution>> checked = new ArrayList<>();
      for (int i = 0; i < earlier.size(); i++) {
        checked.add(new ArrayList<>(run.results.get(i)));
        for (int j = 0; j < starts.size(); j++) {
          Solution y = checked.get(i).get(j);
          double difference =
              y.distance(earlier.get(i).get(j))
                  + Scalars.EPSILON * (1 + Math.abs(y.logScale)) * y.norm;
          checked.get(i).set(j, y.plusError(difference, cause, settings.tolerance));
        }
      }
      double error = error(checked, exponents);
      if (level > 0) {
        work.startMethod(run.results.get(times.length - 1).get(0).method());
        work.recordError(error);
        best = error <= Math.max(least / 2, settings.tolerance) ? checked : best;
        if (error <= settings.tolerance
            || (error > least / 2 && error < 1 && level > 2)
            || tolerance < Scalars.EPSILON
            || work.hasLimit()) {
          break;
        }
        least = Math.min(least, error);
      }
      tolerance /=
          Math.min(MOST_TIGHTENING, Math.max(LEAST_TIGHTENING, 4 * error / settings.tolerance));
      earlier = run.results;
    }
    return best;
  }

  /**
   * A copy with the sum of a start that is a distribution, or else with its norm, if the error
   * alone explains the difference. So a Markov chain and a unitary evolution keep theirs to
   * rounding. No probability is negative.
   */
  private Solution conserving(Solution y, Vec start, boolean keepsSigns) {
    Vec copy = y.y.copy();
    if (keepsSigns && start.isNonnegative()) {
      double[] entries = copy.re();
      Arrays.setAll(entries, i -> Math.max(0, entries[i]));
    }
    Solution own = y.withVector(copy, 1);
    ToDoubleFunction<Vec> sum =
        x -> start.isNonnegative() ? Sum.of(generator.timesMass(x).re()).getAsDouble() : Double.NaN;
    ToDoubleFunction<Vec> norm = x -> Math.sqrt(generator.timesMass(x).dotRe(x, 0, x.size()));
    for (ToDoubleFunction<Vec> invariant : Arrays.asList(sum, norm)) {
      double ratio =
          invariant.applyAsDouble(start) / invariant.applyAsDouble(copy.as(start.isComplex()));
      double change = Math.abs(ratio * Math.exp(-y.logScale) - 1);
      if (change <= y.relativeError() && y.relativeError() + change <= settings.tolerance) {
        return own.plusError(change * y.norm, y.obstacle, 1).timesExp(Math.log(ratio) - y.logScale);
      }
    }
    return own;
  }
}
