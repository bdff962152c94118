package org.cfmatrix.spark.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.route.polynomial.Series;
import org.cfmatrix.route.polynomial.SeriesPlan;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spark.matrix.BlockMatrix;
import org.cfmatrix.spark.recurrence.BlockVector;
import org.cfmatrix.spark.recurrence.SeriesSums;
import org.cfmatrix.spark.recurrence.Step;

/**
 * exp(t A) v for any A and times on one ray, by Faber series: in one step where that is accurate,
 * and else in several. The steps' errors grow no faster than Gershgorin's discs allow. Where that
 * bound is too weak, a second run that rounds differently measures them.
 */
final class FaberSteps {
  private static final String ROUTE = "faber";

  /** Without a limit from the caller; at one step to a stage these take hours. */
  private static final int MOST_PRODUCTS = 200_000;

  /** Steps aim at this share of the logarithm of the allowed loss, and grow by at most so much. */
  private static final double AIM = 0.7;

  private static final double MOST_LENGTHENING = 8;

  /** Two runs agree this much better than one is right in under 2% of draws of a single error. */
  private static final double SAFETY = 20;

  // The second run starts from a multiple of v, on a wider ellipse.
  private static final double TWIN_FACTOR = 0.7;
  private static final double TWIN_WIDENING = 1.0 / 16;

  private final BlockMatrix matrix;
  private final Complex direction;
  private final double[] times;
  private final double end;
  private final double tolerance;
  private final Work work;

  /** The times ascend, and are positive multiples of the direction, which has modulus 1. */
  FaberSteps(BlockMatrix matrix, Complex direction, double[] times, double tolerance, Work work) {
    this.matrix = matrix;
    this.direction = direction;
    this.times = times;
    this.tolerance = tolerance;
    this.work = work;
    end = times[times.length - 1];
  }

  /** Returns the results in the caller's units, in which they are to meet the goal. */
  List<Approximation> solve(BlockVector v, Units units, double goal) {
    BlockVector start = direction.getImaginary() == 0 ? v : v.complex();
    Run first = new Run(start, 0);
    List<Approximation> results = first.results;
    results.replaceAll(units::toCaller);
    if (results.stream()
        .allMatch(y -> y.relativeError() <= goal || y.obstacle == Obstacle.ITERATIONS)) {
      return results;
    }
    Run twin = new Run(start.times(Scalars.real(TWIN_FACTOR)), TWIN_WIDENING);
    for (int i = 0; i < results.size(); i++) {
      Approximation own = results.get(i);
      Approximation other = units.toCaller(twin.results.get(i));
      if (other.obstacle != Obstacle.ITERATIONS && own.obstacle != Obstacle.ITERATIONS) {
        double distance =
            own.y.distance(Math.exp(other.logScale - own.logScale) / TWIN_FACTOR, other.y);
        double measured = SAFETY * distance + units.norm() * first.unseen.get(i);
        results.set(i, measured < own.error ? own.withError(measured) : own);
      }
    }
    return results;
  }

  /** One way from 0 to the last time. */
  private final class Run {
    final List<Approximation> results = new ArrayList<>();

    /** For each result, the error that a second run would share. */
    final List<Double> unseen = new ArrayList<>();

    private final TimeStepPlanner planner;
    private final long lastProduct = work.products() + work.limit(MOST_PRODUCTS);
    private Approximation state;
    private double now;
    private double longest = end;
    private double truncation;

    Run(BlockVector v, double widening) {
      planner = new TimeStepPlanner(matrix, direction, end, tolerance, widening);
      state = new Approximation(v, 0, 0, Obstacle.ROUNDING, ROUTE);
      // The direction itself is rounded, unless it lies along an axis.
      boolean slanted = direction.getReal() != 0 && direction.getImaginary() != 0;
      truncation = slanted ? Scalars.EPSILON * end * planner.box.radius() : 0;
      boolean goesOn = true;
      while (goesOn && results.size() < times.length) {
        goesOn =
            !hasVanished() && isInReach() && step(planner.cheapest(Math.min(longest, end - now)));
      }
      while (results.size() < times.length) {
        BlockVector zero = v.times(Complex.ZERO).saved(matrix.storage);
        boolean vanished = hasVanished();
        results.add(
            new Approximation(
                zero,
                0,
                vanished ? 0 : Double.POSITIVE_INFINITY,
                vanished ? Obstacle.ROUNDING : Obstacle.ITERATIONS,
                ROUTE));
        unseen.add(0.0);
      }
    }

    /** Whether all later results underflow, whatever power of two v was scaled by. */
    private boolean hasVanished() {
      double size = (state.y.norm + state.error) * Math.sqrt((double) matrix.survey.size());
      double later =
          planner.box.right * ((planner.box.right > 0 ? end : times[results.size()]) - now);
      return state.logScale + Math.log(size) + later < 2 * Math.log(Double.MIN_VALUE);
    }

    /** Whether the next time is within the limit, if no step has to be shortened. */
    private boolean isInReach() {
      double rest = times[results.size()] - now;
      TimeStepPlanner.TimeStep best = planner.cheapest(rest);
      return (double) work.products() + best.terms * rest / best.length / 2 <= (double) lastProduct;
    }

    /** Tries a step, and returns false if the limit forbids it. */
    private boolean step(TimeStepPlanner.TimeStep step) {
      if (!((double) work.products() + step.terms / 2 <= (double) lastProduct)) {
        return false;
      }
      double stop = step.length >= end - now ? end : now + step.length;
      int first = results.size();
      int reached = (int) Arrays.stream(times).filter(t -> t <= stop).count() - first;
      List<Series> series = new ArrayList<>();
      Arrays.stream(times, first, first + reached)
          .forEach(t -> series.add(planner.series(step, t - now)));
      if (reached == 0 || times[first + reached - 1] < stop) {
        series.add(planner.series(step, stop - now));
      }
      SeriesPlan plan = new SeriesPlan(series, planner.share(step.length));
      List<Coefficients> weights = series.stream().map(s -> s.weights).collect(Collectors.toList());
      boolean shortest = step.length <= planner.safeLength;
      try (SeriesSums sums =
          new SeriesSums(
              matrix, state.y, j -> Step.onEllipse(step.ellipse, direction, j), weights, work)) {
        double mostGrowth =
            shortest && !planner.isGuess(step) ? Double.MAX_VALUE : Thresholds.MOST_BASIS_GROWTH;
        if (!PlannedSums.add(plan, sums, mostGrowth, work)) {
          longest = planner.dropGuess(step) ? longest : step.length / 4;
          return true;
        }
        double logOfLoss = 0;
        boolean accurate = true;
        for (int i = 0; i < series.size(); i++) {
          logOfLoss = Math.max(logOfLoss, Math.log(series.get(i).gain / plan.norm(i)));
          accurate &= sums.growth() * plan.error(i) <= planner.share(step.length) * plan.norm(i);
        }
        if (accurate || shortest || logOfLoss <= planner.logOfMostLoss) {
          accept(plan, sums, reached, stop);
          longest =
              Math.max(
                  planner.safeLength,
                  step.length
                      * Math.min(MOST_LENGTHENING, AIM * planner.logOfMostLoss / logOfLoss));
        } else {
          // What v loses at first, as a pulse that spreads, no fraction of the time would avoid.
          longest = now == 0 ? planner.safeLength : step.length / 4;
        }
        return true;
      }
    }

    private void accept(SeriesPlan plan, SeriesSums sums, int reached, double stop) {
      Approximation old = state;
      double oldTruncation = truncation;
      List<BlockVector> saved = sums.save();
      for (int i = 0; i < saved.size(); i++) {
        BlockVector y = saved.get(i);
        double elapsed = (i < reached ? times[results.size()] : stop) - now;
        double logOfGain = plan.series.get(i).logScale;
        double logScale = old.logScale + logOfGain;
        double error =
            old.error * Math.exp(elapsed * planner.box.right - logOfGain)
                + old.y.norm * sums.growth() * plan.error(i)
                + (now == 0 ? 0 : Scalars.EPSILON * Math.abs(logScale) * y.norm);
        state = new Approximation(y, logScale, error, Obstacle.ROUNDING, ROUTE);
        // A polynomial commutes with the later steps, so its error stays in proportion.
        truncation = oldTruncation + sums.growth() * plan.truncation(i) / plan.norm(i);
        if (i < reached) {
          results.add(state);
          unseen.add(truncation * y.norm);
        }
      }
      if (now > 0 && results.stream().noneMatch(y -> y.y.source.equals(old.y.source))) {
        matrix.storage.release(old.y.source);
      }
      state = state.withNormNearOne();
      now = stop;
    }
  }
}
