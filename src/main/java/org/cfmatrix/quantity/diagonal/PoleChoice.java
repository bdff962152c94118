package org.cfmatrix.quantity.diagonal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.fraction.Approximation;
import org.cfmatrix.fraction.BlackBoxRegion;
import org.cfmatrix.fraction.Fitter;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.pencil.PencilSchur;
import org.cfmatrix.pencil.SimplePoles;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.RefinedSolver;
import org.cfmatrix.spectrum.BlockSpectrum;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.InverseEstimator;
import org.cfmatrix.spectrum.Sides;
import org.cfmatrix.spectrum.SpectrumEstimator;
import org.jspecify.annotations.Nullable;

/** Finds the sums of simple poles that may stand for f on the spectrum of a stored A. */
public final class PoleChoice {
  /** Each gap of a real spectrum is cut into so many parts, to follow the error between points. */
  private static final int PARTS = 4;

  /** The points on each side of a box. */
  private static final int SIDE = 12;

  /** No sum of poles is more accurate, relative to the largest value. */
  static final double ROUNDING = 200 * Scalars.EPSILON;

  /** A sum with a larger relative error is not worth its factorisations. */
  private static final double USELESS = 1e-2;

  /** The partial fractions of a longer fraction for exp have no correct digit. */
  private static final int LONGEST_FOR_EXP = 40;

  /** A spectrum is stiff if it is so many decay lengths wide. */
  private static final double STIFF = 100;

  final ScalarFunction function;
  public final Region region;
  public final double logScale;
  private final Call call;
  private final MatrixPair pair;
  private final double goal;

  /** The points at which a sum is tested, and f there. */
  private final Region tested;

  private final Complex[] values;
  private final double largest;

  /** The logarithm is that of the norm of f(A) v, for random signs v. */
  public PoleChoice(Call call, MatrixPair pair, ScalarFunction function, DoubleSupplier logOfNorm) {
    this(
        call,
        pair,
        function,
        regionOf(call, pair, function, logOfNorm),
        // Each eigenvalue adds the error to the trace, however small f is there.
        call.settings.tolerance / (10.0 * pair.size()));
  }

  private PoleChoice(
      Call call, MatrixPair pair, ScalarFunction function, Region region, double goal) {
    this.call = call;
    this.pair = pair;
    this.function = function;
    this.region = region;
    this.goal = goal;
    tested = BlackBoxRegion.of(function, region);
    logScale = call.settings.pade ? 0 : function.logScale(region);
    Coefficients found = function.values(tested.points, logScale);
    values = new Complex[found.size()];
    Arrays.setAll(values, found::get);
    largest = Arrays.stream(values).mapToDouble(Complex::abs).max().orElse(0);
  }

  private static Region regionOf(
      Call call, MatrixPair pair, ScalarFunction function, DoubleSupplier logOfNorm) {
    Work work = call.work.auxiliary();
    InverseEstimator inverse = new InverseEstimator(pair, function, RefinedSolver::rough, work);
    Box hint = call.analysis.scaled(call.settings).spectrum;
    Region estimate =
        SpectrumEstimator.estimate(pair.operator(), function, hint, inverse, work)
            .region()
            .beyond(function.zeroRadius());
    return estimate.isNormal()
        ? filled(function, estimate)
        : withSlowEnd(function, pair, estimate, logOfNorm);
  }

  /** The choice for another relative error, on the points and their multiples by this factor. */
  public PoleChoice stretched(double factor, double error) {
    List<Complex> points = new ArrayList<>(region.points);
    region.points.forEach(z -> Collections.addAll(points, z.multiply(factor), z.divide(factor)));
    points.removeIf(z -> !value(z).isFinite());
    points.sort(Comparator.comparingDouble(Complex::getReal));
    return points.isEmpty()
        ? this
        : new PoleChoice(call, pair, function, new Region(points, region.isNormal()), error);
  }

  /** The angle by which a cut has to turn, so that f takes the eigenvalues on it from above. */
  public static double turnFromAbove(Call call, MatrixPair pair) {
    if (pair.isHermitian()) {
      return Math.PI / 2;
    }
    Complex direction = call.analysis.factor.conj().negate();
    return Sides.of(
            pair.operator(), new BlockSpectrum(pair), direction, () -> true, call.work.auxiliary())
        .turnFromAbove();
  }

  private Complex value(Complex z) {
    return function.value(z, logScale);
  }

  /** Adds points in the gaps that hold no singularity. */
  private static Region filled(ScalarFunction function, Region estimate) {
    List<Complex> points = new ArrayList<>();
    Complex previous = estimate.points.get(0);
    for (Complex z : estimate.points) {
      double gap = z.getReal() - previous.getReal();
      if (gap > 0 && Domain.clearance(function, previous.add(gap / 2)) > 0.5001 * gap) {
        for (int k = 1; k < PARTS; k++) {
          points.add(previous.add(gap * k / PARTS));
        }
      }
      points.add(z);
      previous = z;
    }
    return new Region(points, true);
  }

  private static boolean isStiff(ScalarFunction function, Region estimate) {
    double rate = function.decayRate();
    Box box = Box.around(estimate.points);
    return rate != 0 && box.right - box.left >= STIFF * Math.abs(rate);
  }

  private Region onAxis() {
    List<Complex> points = new ArrayList<>(region.points);
    points.replaceAll(z -> Scalars.real(z.getReal()));
    points.sort(Comparator.comparingDouble(Complex::getReal));
    return new Region(points, true);
  }

  /** Arnoldi's steps miss the slow end of a stiff spectrum, but the size of f(A) v shows it. */
  private static Region withSlowEnd(
      ScalarFunction function, MatrixPair pair, Region estimate, DoubleSupplier logOfNorm) {
    double rate = function.decayRate();
    Box box = Box.around(estimate.points);
    if (!isStiff(function, estimate)) {
      return estimate;
    }
    double scale = function.logScale(estimate);
    double excess =
        logOfNorm.getAsDouble()
            - scale
            - Math.log(estimate.max(z -> function.value(z, scale).abs()));
    if (!(excess > 0 && Double.isFinite(excess))) {
      return estimate;
    }
    Complex end = Scalars.real((rate > 0 ? box.right : box.left) + rate * excess);
    return estimate.with(pair.operator().enclosure().clamp(end));
  }

  /** The sums in the order in which to try them. Each is built on demand, and may be null. */
  public List<Supplier<@Nullable SimplePoles>> candidates() {
    List<Supplier<@Nullable SimplePoles>> candidates = new ArrayList<>();
    Settings settings = call.settings;
    if (settings.fixesFraction()) {
      Fitter fitter = settings.pade ? Fitter.ofPade(function, region) : Fitter.of(function, region);
      candidates.add(
          () -> expand(settings.degree > 0 ? fitter.ofDegree(settings.degree, goal) : fit(fitter)));
      return candidates;
    }
    SimplePoles fraction = bestFraction();
    // For a Hermitian A, a function without a formula may be known on the real axis only.
    boolean analytic = !region.isNormal() || function.formula() != null;
    boolean fractionFirst =
        fraction != null
            && (!analytic
                || error(fraction)
                    <= Math.max(goal, Math.min(1e-3 * settings.tolerance, 1e-8) + ROUNDING)
                        * largest);
    if (fractionFirst) {
      candidates.add(() -> useful(fraction));
    }
    if (analytic) {
      candidates.add(() -> contour(region, fractionFirst ? null : fraction));
    }
    if (!region.isNormal()) {
      candidates.add(() -> contour(withEnclosure(), null));
    }
    return candidates;
  }

  private Approximation fit(Fitter fitter) {
    return fitter.fit(goal, 0, Thresholds.MOST_FACTORIZATIONS);
  }

  private @Nullable SimplePoles expand(Approximation fraction) {
    return fraction.pencil.size() > PencilSchur.LONGEST / 2
        ? null
        : SimplePoles.of(
            fraction,
            region,
            function.isReal() || (function.isBlackBox() && fraction.pencil.isReal()));
  }

  /** The shortest fraction need not be the best: the residues of Pade fractions grow quickly. */
  private @Nullable SimplePoles bestFraction() {
    SimplePoles best = null;
    List<Fitter> fitters = new ArrayList<>();
    function
        .families(tested, logScale)
        .forEach(family -> fitters.add(Fitter.of(function, region, family, logScale)));
    if (!region.isNormal() && isStiff(function, region)) {
      // A fraction for the real axis is as small as f far out, also well off that axis.
      Region axis = onAxis();
      function
          .families(axis, logScale)
          .forEach(family -> fitters.add(Fitter.of(function, axis, family, logScale)));
    }
    fitters.sort(Comparator.comparingInt(fitter -> fitter.predictedDegree(goal)));
    for (Fitter fitter : fitters) {
      Interruption.check();
      if (best != null && error(best) <= Math.max(goal, ROUNDING) * largest) {
        break;
      }
      Approximation fraction = fit(fitter);
      Formula formula = function.formula();
      boolean cancels =
          formula != null && formula.isSumOf(Formula.Kind.PHI) && fraction.degree > LONGEST_FOR_EXP;
      SimplePoles poles = fraction.error < USELESS && !cancels ? expand(fraction) : null;
      if (poles != null && (best == null || error(poles) < error(best))) {
        best = poles;
      }
    }
    return best == null || best.weights.isEmpty() || !function.isFitted() ? best : polished(best);
  }

  /** Where f is largest, a pole of its own may be so near that its place decides the error. */
  private SimplePoles polished(SimplePoles poles) {
    int peak = 0;
    for (int i = 0; i < values.length; i++) {
      peak = values[i].abs() > values[peak].abs() ? i : peak;
    }
    SimplePoles moved = poles.through(tested.points.get(peak), values[peak]);
    return error(moved) < error(poles) / 2 ? moved : poles;
  }

  /** A contour around the points, unless the rival is nearly as accurate. */
  private @Nullable SimplePoles contour(@Nullable Region around, @Nullable SimplePoles rival) {
    if (around == null) {
      return null;
    }
    SimplePoles poles =
        SimplePoles.ofContour(
            this::value,
            around,
            Math.max(goal, ROUNDING / 10) * largest,
            function.decayRate() != 0);
    return useful(rival != null && error(rival) < 4 * error(poles) ? rival : poles);
  }

  /** Far from normal, a sum has to match f well beyond the eigenvalues. */
  private @Nullable Region withEnclosure() {
    Box box = pair.operator().tightEnclosure(call.work);
    if (!Double.isFinite(box.radius())) {
      return null;
    }
    List<Complex> points = new ArrayList<>(region.points);
    points.addAll(box.boundary(SIDE));
    return new Region(points, false);
  }

  private @Nullable SimplePoles useful(@Nullable SimplePoles poles) {
    return poles != null && error(poles) <= USELESS * largest ? poles : null;
  }

  /** The error of a sum over the largest value of f. */
  public double relativeError(SimplePoles poles) {
    return error(poles) / largest;
  }

  private double error(SimplePoles poles) {
    return errorBeyond(poles, 0);
  }

  /** The least a for which the error is at most a + share |f| at the points. */
  double errorBeyond(SimplePoles poles, double share) {
    double error = 0;
    for (int i = 0; i < values.length; i++) {
      error =
          Math.max(error, poles.error(tested.points.get(i), values[i]) - share * values[i].abs());
    }
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  /**
   * Whether f is real and of one sign at the points, so that nothing cancels in a diagonal entry.
   */
  boolean hasOneSign() {
    Box box = Box.around(Arrays.asList(values));
    return box.top == 0 && box.bottom == 0 && (box.left >= 0 || box.right <= 0);
  }
}
