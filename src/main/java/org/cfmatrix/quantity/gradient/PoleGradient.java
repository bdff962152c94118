package org.cfmatrix.quantity.gradient;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Signs;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ContinuedFraction;
import org.cfmatrix.fraction.Polynomial;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Power;
import org.cfmatrix.function.Rational;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.pencil.PoleFinder;
import org.cfmatrix.pencil.SimplePoles;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.diagonal.PoleChoice;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.FactoredSolver;
import org.cfmatrix.shifted.Refinement;
import org.cfmatrix.shifted.ShiftedMatrix;
import org.cfmatrix.shifted.ShiftedSolver;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * The gradient of a sum of poles that stands for f. A term w inv(B - p) has the derivative -w inv(B
 * - p) E inv(B - p), which takes a shifted solve on each side. Two different sums show the error.
 */
final class PoleGradient {
  /** The function 1 / (1 - z), whose times are the inverses of the poles. */
  private static final ContinuedFraction RESOLVENT =
      ContinuedFraction.of(Polynomial.of(1, -1)).inverse();

  /** More times than this would not share a Krylov basis, unless they were all on one ray. */
  private static final int SHARED_POLES = 16;

  /** Each sum is this much more accurate than the one before, and the first than the tolerance. */
  private static final double GAIN = 300;

  private static final int SUMS = 3;

  /** A slope has fewer digits than the values, by about this factor. */
  private static final double LOSS_IN_SLOPE = 4;

  private final FormSides sides;
  private final Call call;
  private final MatrixPair pair;
  private final ScalarFunction resolvent = new Rational(RESOLVENT, PoleFinder::locate);
  private boolean factorises;
  private @Nullable PoleChoice choice;

  PoleGradient(FormSides sides) {
    this.sides = sides;
    call = sides.call;
    pair = Objects.requireNonNull(call.analysis.pair);
    factorises = call.settings.method == Method.DIRECT || call.settings.method == Method.PFE;
  }

  Solution solve(double tolerance, Predicate<Solution> isAccurate) {
    Solution best = Solution.unsolved(Vec.zeros(sides.places.count(), false), Obstacle.FRACTION);
    PoleChoice first = choice();
    for (int kind = 0;
        first != null && kind < SUMS && !(best.relativeError() < Thresholds.USEFUL_ERROR);
        kind++) {
      Solution before = null;
      for (int level = 1; level <= SUMS; level++) {
        double stretch = 1 + level * (Domain.isSingularAtZero(call.f) ? 0.1 : 0.01);
        PoleChoice own = first.stretched(stretch, call.settings.tolerance / Math.pow(GAIN, level));
        List<Supplier<@Nullable SimplePoles>> candidates = own.candidates();
        SimplePoles poles = kind < candidates.size() ? candidates.get(kind).get() : null;
        if (poles == null || poles.weights.isEmpty()) {
          break;
        }
        Solution sum = sum(poles, tolerance).timesExp(own.logScale);
        if (before != null) {
          Solution checked = OuterSum.checked(sum, before);
          double shared = LOSS_IN_SLOPE * own.relativeError(poles) * sum.norm;
          checked =
              checked.withError(
                  checked.error + shared,
                  call.settings.degree > 0 ? Obstacle.DEGREE : sum.obstacle);
          best = checked.relativeError() < best.relativeError() ? checked : best;
          if (isAccurate.test(checked) || !(checked.error > 3 * sum.error)) {
            return best;
          }
        }
        before = sum;
      }
    }
    return best;
  }

  /** Null if the estimate of the spectrum strays out of the domain. */
  private @Nullable PoleChoice choice() {
    for (int turn = 0; choice == null && turn < (call.settings.cutAbove ? 2 : 1); turn++) {
      ScalarFunction f =
          turn == 0 ? call.f : call.f.withCutTurnedBy(PoleChoice.turnFromAbove(call, pair));
      try {
        choice =
            new PoleChoice(
                call,
                pair,
                call.analysis.functionAt(f, call.time),
                () -> call.times(Signs.probes(pair.size()).get(0)).logOfNorm());
      } catch (Domain.Violation e) {
        choice = null;
      }
    }
    return choice;
  }

  /** Products go first, for as long as they cost less than the factors would. */
  private Solution sum(SimplePoles all, double tolerance) {
    Map<Complex, Complex> poles = new LinkedHashMap<>();
    all.weights.forEach(
        (pole, weight) -> {
          boolean paired =
              sides.real
                  && pair.isReal()
                  && pole.getImaginary() != 0
                  && weight.conj().equals(all.weights.get(pole.conj()));
          if (!paired || pole.getImaginary() > 0) {
            poles.put(pole, weight.multiply(paired ? -2 : -1).divide(call.analysis.factor));
          }
        });
    if (!factorises && call.settings.isAuto()) {
      Work work = call.work;
      double count = poles.size() * (pair.isHermitian() ? 2 : 4);
      Solution sum =
          work.within(
              count * DiagonalCosts.leastFactorization(pair),
              used -> count * DiagonalCosts.factorization(pair, work.threads),
              () -> byProducts(poles, tolerance));
      if (sum != null
          && (sides.reached <= tolerance
              || count * DiagonalCosts.factorization(pair, work.threads)
                  > DiagonalCosts.SECOND_TRY)) {
        return sum;
      }
      factorises = true;
      sides.reached = 0;
    }
    return factorises ? byFactors(poles, tolerance) : byProducts(poles, tolerance);
  }

  private Solution byProducts(Map<Complex, Complex> poles, double tolerance) {
    Settings settings = call.settings.copy();
    settings.method = settings.isAuto() ? Method.KRYLOV : settings.method;
    settings.degree = 0;
    settings.pade = false;
    OuterSum sum = new OuterSum(sides);
    // A pole at zero has no inverse, and stands alone.
    List<Complex> places = new ArrayList<>(poles.keySet());
    places.sort(Comparator.comparingDouble(Complex::abs));
    for (int from = 0; from < places.size(); ) {
      boolean atZero = Scalars.isZero(places.get(from));
      List<Complex> some =
          places.subList(from, Math.min(places.size(), from + (atZero ? 1 : SHARED_POLES)));
      List<Complex> units =
          some.stream()
              .map(p -> atZero ? Complex.ONE : Complex.ONE.divide(p).add(Complex.ZERO))
              .collect(Collectors.toList());
      List<Complex> times =
          units.stream()
              .map(t -> t.divide(call.analysis.factor).add(Complex.ZERO))
              .collect(Collectors.toList());
      ScalarFunction f = atZero ? new Power(-1) : resolvent;
      for (int j = 0; j < sides.right.size(); j++) {
        List<Solution> x =
            FormSides.images(sides.mirrored.with(settings), f, times, sides.left.get(j), tolerance);
        List<Solution> y =
            FormSides.images(call.with(settings), f, times, sides.right.get(j), tolerance);
        for (int i = 0; i < some.size(); i++) {
          sum.add(
              Objects.requireNonNull(poles.get(some.get(i)))
                  .multiply(units.get(i))
                  .multiply(units.get(i)),
              x.get(i),
              y.get(i));
        }
      }
      from += some.size();
    }
    return sum.solution();
  }

  private Solution byFactors(Map<Complex, Complex> poles, double tolerance) {
    MatrixPair mirrored = Objects.requireNonNull(sides.mirrored.analysis.pair);
    Work work = call.work;
    work.startMethod(Method.DIRECT);
    OuterSum sum = new OuterSum(sides);
    poles.forEach(
        (pole, weight) -> {
          ShiftedMatrix right = new ShiftedMatrix(pair, pole.negate(), Scalars.real(-1));
          ShiftedMatrix left = new ShiftedMatrix(mirrored, pole.negate(), Scalars.real(-1));
          ShiftedSolver ofRight = FactoredSolver.of(right, work);
          ShiftedSolver ofLeft = mirrored.equals(pair) ? ofRight : FactoredSolver.of(left, work);
          work.iterate();
          for (int j = 0; j < sides.right.size(); j++) {
            sum.add(
                weight,
                refined(left, ofLeft, sides.left.get(j), tolerance),
                refined(right, ofRight, sides.right.get(j), tolerance));
          }
        });
    return sum.solution();
  }

  private Solution refined(
      ShiftedMatrix matrix, @Nullable ShiftedSolver solver, Solution v, double tolerance) {
    if (solver == null) {
      return Solution.unsolved(v.y, Obstacle.ROUNDING);
    }
    Vec b =
        matrix.pair.timesMass(
            v.y.as(v.y.isComplex() || !pair.isReal() || !matrix.hasRealWeights()),
            call.work.threads);
    Vec x = b.zerosLike();
    double error =
        Refinement.run(6, tolerance, () -> Refinement.correct(matrix, solver, b, x, call.work));
    return new Solution(
            x, v.logScale, (error + Scalars.EPSILON) * x.norm(), 0, 0, Obstacle.ROUNDING)
        .foundBy("partial-fractions", Method.DIRECT, false);
  }
}
