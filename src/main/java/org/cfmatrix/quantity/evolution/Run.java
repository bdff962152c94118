package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * One pass from the first time to the last. The stepper in use keeps its place until another, which
 * is tried now and then, takes a step that is long enough to cost half as much for the same time.
 */
final class Run {
  /** After so much work, a run ends if the rest would take hours. */
  private static final double TRIAL = 1e10;

  private static final double HOPELESS = 3e13;
  private static final double MOST_PATIENCE = 32;

  /** Steps grow to take in a rest of this share of one. */
  private static final double STRETCH = 0.1;

  /** The absolute tolerance loosens the relative one of the first run to at most this. */
  private static final double LOOSEST = 1e-4;

  /** For each time that was reached, the solution for each start. */
  final List<List<Solution>> results = new ArrayList<>();

  private final Generator generator;
  private final Growth growth;
  private final double[] times;
  private final double span;
  private final boolean complex;
  private final double tolerance;
  private final double[] logsOfFloors;
  private final double mostLoosening;
  private final double mostRise;
  private final List<Stepper> steppers = new ArrayList<>();

  /** Null unless the run adds rounding errors of its own. */
  private final @Nullable SplittableRandom noise;

  private Stepper current;
  private List<Solution> state;
  private double length = Double.POSITIVE_INFINITY;

  /** Of the latest steps, with fading weights. */
  private double recentCost;

  private double recentTime;

  /** The logarithms are those of the norms below which each column needs no more digits. */
  Run(
      Generator generator,
      Growth growth,
      Settings settings,
      int level,
      boolean mayDamp,
      double tolerance,
      double[] times,
      List<Solution> starts,
      double[] logsOfFloors) {
    this.generator = generator;
    this.growth = growth;
    this.times = times;
    this.tolerance = tolerance;
    this.logsOfFloors = logsOfFloors;
    span = times[times.length - 1] - times[0];
    mostLoosening = Math.max(1, LOOSEST / settings.tolerance);
    // Runs with the same steps would round alike, and agree on what the system makes of that.
    double factor = level % 2 == 0 ? Math.sqrt(2.0 / (3 + level)) : 1;
    state = new ArrayList<>();
    for (Solution start : starts) {
      Vec scaled = start.y.copy();
      scaled.scale(factor);
      state.add(start.withVector(scaled, factor).timesExp(-Math.log(factor)));
    }
    noise = level % 2 == 0 ? new SplittableRandom(level) : null;
    mostRise = Growth.MOST * Math.pow(0.8, level);
    complex = starts.get(0).y.isComplex();
    // All these options are about the routes of an exponential.
    if (settings.isAuto()
        && !settings.fixesFraction()
        && settings.maxIterations == 0
        && settings.restart == 0) {
      steppers.add(new SeriesStepper(generator, level, mayDamp));
      if (mayDamp) {
        steppers.add(new RadauStepper(generator, settings.tolerance, level));
      }
      if (starts.get(0).y.size() <= DenseStepper.MOST_ROWS) {
        steppers.add(new DenseStepper(generator, level));
      }
    }
    steppers.add(new MagnusStepper(generator, settings));
    steppers.forEach(stepper -> stepper.lastTry = generator.work.spent());
    current = steppers.get(0);
  }

  /** Returns false if it gives up before the end. */
  boolean through(List<Piece> pieces) {
    Work work = generator.work;
    double before = work.spent();
    for (Piece piece : pieces) {
      while (results.size() < times.length && times[results.size()] <= piece.start) {
        results.add(state);
      }
      for (double offset = 0; offset < piece.length; ) {
        work.iterate();
        boolean isHopeless =
            work.spent() - before > TRIAL
                && recentCost * (times[times.length - 1] - piece.start - offset)
                    > HOPELESS * recentTime;
        if (isHopeless
            || !(offset + length > offset)
            || state.stream().anyMatch(y -> Double.isInfinite(y.error))) {
          return false;
        }
        offset = advance(piece, offset);
      }
    }
    while (results.size() < times.length) {
      results.add(state);
    }
    return true;
  }

  /** Tries one step, and returns the offset after it. */
  private double advance(Piece piece, double offset) {
    Work work = generator.work;
    for (Stepper other : steppers) {
      // Magnus steps seldom win where the coefficients change.
      double wait = other instanceof MagnusStepper && !piece.isConstant() ? 8 : 1;
      if (!other.equals(current)
          && recentTime > 0
          && work.spent() - other.lastTry > wait * other.patience * other.price) {
        double rate = recentCost / recentTime;
        double room = endOfRoom(other, piece, offset) - offset;
        double needed = 2 * other.price / rate;
        if (needed <= room) {
          double h = piece.isConstant() && other instanceof MagnusStepper ? room : needed;
          double rising = rising(other, piece, offset, h);
          Double reached =
              h * rising > mostRise
                  ? Double.valueOf(offset)
                  : work.within(
                      2 * rate * h, used -> 0, () -> step(other, piece, offset, h, rising));
          other.lastTry = work.spent();
          other.price *= reached == null ? 2 : 1;
          if (reached != null && reached > offset) {
            other.patience = 2;
            return reached;
          }
          other.patience *= other.patience < MOST_PATIENCE ? (other.growth > 0.2 ? 1.5 : 8) : 1;
        }
      }
    }
    double room = endOfRoom(current, piece, offset) - offset;
    if (Double.isInfinite(length) && current instanceof SeriesStepper) {
      length = Math.min(span, 4 / generator.normAt(piece));
    }
    double rising = rising(current, piece, offset, Math.min(length, room));
    if (Double.isInfinite(rising) && current instanceof MagnusStepper) {
      current = steppers.get(0);
      length = Double.POSITIVE_INFINITY;
      return offset;
    }
    double most = Math.min(length, mostRise / rising);
    double h = room / Math.max(1, Math.ceil(room / most - STRETCH));
    if (h == room && isResultAt(piece, offset + h) && h > current.longestToResult) {
      h -= Math.min(current.longestToResult, h / 2);
    }
    double reached = step(current, piece, offset, h, rising);
    current.lastTry = work.spent();
    return reached;
  }

  /**
   * The rate of growth that a step has to resolve. An exponential is right for any, but may lose a
   * mode that is still too small at its end. So it is infinite where such a mode could count later.
   */
  private double rising(Stepper stepper, Piece piece, double offset, double h) {
    if (!(stepper instanceof MagnusStepper)) {
      return growth.rate(piece, offset, h, stepper.price);
    }
    double rest = times[times.length - 1] - piece.start - offset - (piece.isConstant() ? h : 0);
    return steppers.size() > 1 && growth.mayLead(piece, offset, h, stepper.price, rest)
        ? Double.POSITIVE_INFINITY
        : 0;
  }

  /** Whether the next result is wanted at this offset or before, apart from rounding. */
  private boolean isResultAt(Piece piece, double offset) {
    return results.size() < times.length
        && times[results.size()] - piece.start <= offset * (1 + 1e-9);
  }

  private double endOfRoom(Stepper stepper, Piece piece, double offset) {
    double next =
        results.size() < times.length ? times[results.size()] - piece.start : piece.length;
    double gap =
        results.size() + 1 < times.length
            ? times[results.size() + 1] - times[results.size()]
            : span;
    return stepper.passesOverResults(piece, gap) || next <= offset
        ? piece.length
        : Math.min(next, piece.length);
  }

  /** A step that succeeds puts its stepper in use. */
  private double step(Stepper stepper, Piece piece, double offset, double wanted, double rate) {
    double limit = endOfRoom(stepper, piece, offset);
    double end = wanted >= (limit - offset) * (1 - 1e-9) ? limit : offset + wanted;
    double h = end - offset;
    int after = results.size();
    while (after < times.length && times[after] - piece.start <= end) {
      after++;
    }
    double[] passed =
        Arrays.stream(times, results.size(), after).map(t -> t - piece.start).toArray();
    double[] shares =
        DoubleStream.concat(Arrays.stream(passed).map(t -> (t - offset) / h), DoubleStream.of(1))
            .distinct()
            .toArray();
    double[] tolerances = new double[state.size()];
    Arrays.setAll(
        tolerances,
        j ->
            tolerance
                * Math.max(
                    1,
                    Math.min(mostLoosening, Math.exp(logsOfFloors[j] - state.get(j).logOfNorm()))));
    List<Vec> starts =
        state.stream().map(y -> roughened(y.y.as(complex))).collect(Collectors.toList());
    double before = generator.work.spent();
    List<List<Solution>> columns =
        stepper.take(
            new Stepper.Step(
                piece,
                offset,
                h,
                shares,
                starts,
                tolerances,
                h / span,
                h * rate,
                passed.length > 0));
    double cost = generator.work.spent() - before;
    stepper.price = columns == null ? Math.max(stepper.price, cost) : cost;
    if (stepper.equals(current)) {
      // A step that the end of its room has cut short says little about the next.
      length =
          end == limit && stepper.growth >= 1 && columns != null
              ? Math.max(length, h * stepper.growth)
              : h * stepper.growth;
      recentCost = recentCost / 2 + cost;
      recentTime = recentTime / 2 + (columns == null ? 0 : h);
    } else if (columns != null) {
      current = stepper;
      length = h * stepper.growth;
      recentCost = cost;
      recentTime = h;
    }
    if (columns == null) {
      return offset;
    }
    for (double t : passed) {
      results.add(continued(columns, Arrays.binarySearch(shares, (t - offset) / h)));
    }
    state = continued(columns, shares.length - 1);
    return end;
  }

  /**
   * A mode that has sunk below the rounding of its entries may vanish exactly, and in every run.
   */
  private Vec roughened(Vec y) {
    if (noise == null) {
      return y;
    }
    double[] factors = new double[y.size()];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = 1 + Scalars.EPSILON * noise.nextInt(-3, 4);
    }
    return Balancing.scaled(y, factors);
  }

  /** The solutions at a share, with the scales and the errors of their starts. */
  private List<Solution> continued(List<List<Solution>> columns, int share) {
    List<Solution> next = new ArrayList<>();
    for (int j = 0; j < state.size(); j++) {
      Solution y = columns.get(j).get(share);
      Solution start = state.get(j);
      Obstacle cause = y.relativeError() > start.relativeError() ? y.obstacle : start.obstacle;
      next.add(
          Stepper.inRange(
              y.withError(y.error + start.relativeError() * y.norm, cause)
                  .timesExp(start.logScale)));
    }
    return next;
  }
}
