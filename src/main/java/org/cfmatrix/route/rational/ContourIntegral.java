package org.cfmatrix.route.rational;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.ComponentwiseCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * f(A) v by Cauchy's integral around discs in which f is analytic. The discs may differ in size by
 * any number of decades, and the solves do not mind the scales of rows and columns. The integral
 * around slightly smaller discs shows the error.
 */
final class ContourIntegral {
  /** See {@link Contour#clearance}. The second takes more nodes, and suits a long Jordan chain. */
  private static final double CLEAR = 0.5;

  private static final double CLOSE = 0.1;

  /** The logarithms of the accuracy: for the size of the integrand, and beyond the tolerance. */
  private static final double ROUGH = 2;

  private static final double SPARE = 7;

  /** A defective eigenvalue is a multiple pole, which takes more nodes. */
  private static final int MOST_ROUNDS = 3;

  /** The estimate is so many times the difference of the two integrals. */
  private static final double MARGIN = 4;

  /** Where f(0) is below this share of the largest value, so may the result be. */
  private static final double VANISHING = 1e-3;

  /** One node of the rule, for one scalar. */
  private static final double COST_OF_TERM = 5;

  private final MatrixPair pair;
  private final Problem problem;
  private final ScalarFunction function;
  private final CauchyCover cover;
  private final Contours contours;
  private final double logScale;
  private final double gain;

  /** The rounding of a value that is subnormal before it is scaled. */
  private final double underflow;

  ContourIntegral(MatrixPair pair, Problem problem, Contours contours) {
    this.pair = pair;
    this.problem = problem;
    this.contours = contours;
    function = contours.function;
    cover = contours.cover;
    logScale = contours.logScale;
    gain = contours.gain;
    underflow = Math.exp(Math.log(Double.MIN_VALUE) - Math.min(0, logScale));
  }

  /** What the solves around the narrowest discs would cost; 0 if none is going to follow. */
  double cost() {
    Contour contour = isNoisy() ? null : contours.discs(CLEAR).cover(0, new ArrayList<>());
    return contour == null
        ? 0
        : ComponentwiseCosts.contour(
            pair, problem, contour.nodes(1, accuracy()).size(), contour.isSymmetric(), cover.exact);
  }

  private double accuracy() {
    return SPARE - Math.log(problem.tolerance);
  }

  /** Noise may be flat on small discs, where no second integral shows it. */
  private boolean isNoisy() {
    return contours.noise > problem.tolerance * gain;
  }

  Solution solve() {
    if (isNoisy()) {
      return Solution.unsolved(problem.v, Obstacle.NOISE);
    }
    Solution best = solve(choose(CLEAR));
    return pair.isHermitian()
            || problem.isSolvedBy(Collections.singletonList(best))
            || (gain > 0 && !Double.isFinite(best.error))
        ? best
        : problem.better(best, solve(choose(CLOSE)));
  }

  private Solution solve(@Nullable Contour contour) {
    Solution best = Solution.unsolved(problem.v, Obstacle.ROUNDING);
    double accuracy = accuracy();
    if (contour == null || contour.discs.isEmpty() || !isAffordable(contour.nodes(1, accuracy))) {
      return best;
    }
    List<Form> forms = forms(contour);
    if (forms.isEmpty()
        || function.showsOnlyZeros()
        || !contours.enclosesAll(contour, problem.work)) {
      return best;
    }
    for (int round = 0; round < MOST_ROUNDS; round++, accuracy *= Contours.REFINEMENT) {
      List<CauchySum> first = sums(forms, contour.nodes(1, accuracy), false);
      List<CauchySum> second =
          sums(forms, contour.nodes(1 - contour.clearance / 4, accuracy), true);
      double rounding = Double.POSITIVE_INFINITY;
      for (int form = 0; form < first.size(); form++) {
        best = problem.better(best, solution(first.get(form), second.get(form)));
        rounding = Math.min(rounding, first.get(form).rounding());
      }
      problem.work.recordError(problem.errorOf(best));
      if (problem.isSolvedBy(Collections.singletonList(best)) || !(best.error > 4 * rounding)) {
        break;
      }
    }
    return best;
  }

  private boolean isAffordable(List<Contour.Node> nodes) {
    return 2.0 * nodes.size() * ComponentwiseCosts.node(pair, problem, true)
        <= Thresholds.COST_OF_RETRY;
  }

  private Coefficients valuesAt(List<Contour.Node> nodes) {
    List<Complex> points = new ArrayList<>();
    nodes.forEach(node -> points.add(node.point));
    return contours.values(points);
  }

  /**
   * Far from normal, the resolvent falls faster than f grows for a while. So the discs are widened
   * to where the integrand is least.
   */
  private @Nullable Contour choose(double clearance) {
    double widest = contours.widest;
    AnalyticDiscs discs = contours.discs(clearance);
    Contour best = null;
    double bestSize = Double.POSITIVE_INFINITY;
    double lastRadii = 0;
    int lastCount = 0;
    for (double least = 0; least < widest; ) {
      List<Complex> missed = new ArrayList<>();
      Contour contour = discs.cover(least, missed);
      if (contour == null || pair.isHermitian()) {
        return contour == null || (!missed.isEmpty() && cover.exact) ? best : contour;
      }
      double radii = contour.discs.stream().mapToDouble(disc -> Math.log(disc.radius) + 1e3).sum();
      if (radii != lastRadii && !contour.discs.isEmpty() && (missed.isEmpty() || !cover.exact)) {
        List<Contour.Node> nodes = contour.nodes(1, ROUGH);
        // On a wider disc, large values would hide a feature that this one has taken in.
        if (!isAffordable(nodes)
            || (contour.discs.size() != lastCount
                && !plainForm(contour).followsFunction(contour))) {
          return best;
        }
        lastCount = contour.discs.size();
        double size =
            sums(Collections.singletonList(plainForm(contour)), nodes, false).get(0).rounding();
        // Values that all underflow may not do so further out.
        size = size == 0 ? Double.MAX_VALUE : size;
        if (size > 16 * bestSize) {
          break;
        }
        // Wider discs are fewer.
        best = size < 1.2 * bestSize ? contour : best;
        bestSize = size < bestSize ? size : bestSize;
      }
      lastRadii = radii;
      double narrowest = contour.discs.stream().mapToDouble(disc -> disc.radius).min().orElse(0);
      least = Math.max(1.42 * Math.max(least, narrowest), 1e-24 * widest);
    }
    return best;
  }

  /** The constant is the least value of f at a centre, which leaves no term much larger. */
  private Form plainForm(Contour contour) {
    List<Complex> centres = new ArrayList<>();
    contour.discs.forEach(disc -> centres.add(disc.centre));
    Coefficients values = contours.values(centres);
    return new Form(
        IntStream.range(0, values.size())
            .mapToObj(values::get)
            .min(Comparator.comparingDouble(Complex::abs))
            .orElse(Complex.ZERO),
        false);
  }

  /**
   * The plain form cancels where f is large and the result is not, the divided one where f is large
   * beside z. None holds if f has a feature that the contour misses.
   */
  private List<Form> forms(Contour contour) {
    List<Form> forms = new ArrayList<>(Collections.singletonList(plainForm(contour)));
    if (!forms.get(0).followsFunction(contour)) {
      return new ArrayList<>();
    }
    if (contour.holds(Complex.ZERO)) {
      List<Complex> zero = Collections.singletonList(Complex.ZERO);
      Complex atZero = contours.values(zero).get(0);
      if (atZero.abs() < VANISHING * gain && function.noise(zero, logScale)[0] == 0) {
        forms.add(new Form(atZero, true));
      }
    } else if (function.hasSingularities()
        && contour.discs.stream().allMatch(d -> d.centre.abs() > d.radius)) {
      forms.add(new Form(Complex.ZERO, true));
    }
    forms.removeIf(form -> form.divided && !form.followsFunction(contour));
    return forms;
  }

  private List<CauchySum> sums(List<Form> forms, List<Contour.Node> nodes, boolean second) {
    Coefficients values = valuesAt(nodes);
    List<CauchySum> sums = new ArrayList<>();
    forms.forEach(form -> sums.add(form.emptySum(nodes, values, second)));
    CauchySum.fill(pair, sums, problem.work);
    return sums;
  }

  private Solution solution(CauchySum first, CauchySum second) {
    Vec y = first.value();
    Vec difference = second.value();
    difference.add(-1, 0, y);
    // Zeros get no digit, as the values may have underflowed.
    double share = Scalars.EPSILON + (first.error + second.error) / y.norm();
    double[] errors = new double[y.size()];
    Arrays.setAll(
        errors, i -> MARGIN * difference.modulus(i) + first.roundings[i] + share * y.modulus(i));
    return new Solution(y, logScale, 0, 0, 0, Obstacle.ROUNDING)
        .withEntryErrors(errors, Obstacle.ROUNDING);
  }

  /**
   * f(A) v = c v + g(A) v with g = f - c. Or, divided, it is c v + g(A) A v with g = (f - c) / z.
   * The constant takes no integral, however large the resolvent is.
   */
  private final class Form {
    final Complex constant;
    final boolean divided;

    Form(Complex constant, boolean divided) {
      this.constant = constant;
      this.divided = divided;
    }

    Complex g(Complex z, Complex value) {
      return divided ? value.subtract(constant).divide(z) : value.subtract(constant);
    }

    CauchySum emptySum(List<Contour.Node> nodes, Coefficients values, boolean second) {
      Coefficients g = new Coefficients(nodes.size());
      double[] errors = new double[nodes.size()];
      for (int j = 0; j < nodes.size(); j++) {
        Complex z = nodes.get(j).point;
        g.set(j, g(z, values.get(j)));
        errors[j] = (2 * Scalars.EPSILON * values.modulus(j) + underflow) / (divided ? z.abs() : 1);
      }
      Vec start = problem.v.as(true).copy();
      start.multiply(constant);
      Vec b = divided ? problem.v.zerosLike() : pair.timesMass(problem.v, problem.work.threads);
      if (divided) {
        pair.matrix.multiplyAccurately(problem.v, b, problem.work);
      }
      // The rounding of that product is common to all nodes, so the second integral gets another.
      for (int p = 0; p < b.partCount() && second && (divided || pair.mass != null); p++) {
        double[] part = b.part(p);
        double[] signs = Vec.random(part.length, false, p).re();
        Arrays.setAll(part, i -> part[i] * (1 + Math.copySign(Scalars.EPSILON, signs[i])));
      }
      return new CauchySum(start, b, nodes, g, errors);
    }

    /** Whether the rule gives back g at each point, which a narrow feature would spoil. */
    boolean followsFunction(Contour contour) {
      Box box = Box.around(cover.points);
      List<Complex> points = new ArrayList<>(cover.points);
      points.addAll(function.landmarks(box, box.width()));
      points.removeIf(z -> !contour.holds(z) || (divided && Scalars.isZero(z)));
      List<Contour.Node> nodes = contour.nodes(1, 45);
      Coefficients weighted = valuesAt(nodes);
      Coefficients places = new Coefficients(nodes.size());
      for (int j = 0; j < nodes.size(); j++) {
        weighted.set(j, g(nodes.get(j).point, weighted.get(j)).multiply(nodes.get(j).weight));
        places.set(j, nodes.get(j).point);
      }
      problem.work.spend(COST_OF_TERM * points.size() * nodes.size());
      Coefficients exact = function.values(points, logScale);
      double allowed = Math.max(problem.tolerance / 100, 1e-12);
      for (int i = 0; i < points.size(); i++) {
        Complex z = points.get(i);
        Interruption.check();
        Complex own = g(z, exact.get(i));
        double missRe = own.getReal();
        double missIm = own.getImaginary();
        double size = divided ? exact.modulus(i) / z.abs() : gain;
        for (int j = 0; j < nodes.size(); j++) {
          double inverse =
              1 / Scalars.abs(places.re[j] - z.getReal(), places.im[j] - z.getImaginary());
          double cosine = (places.re[j] - z.getReal()) * inverse;
          double sine = (places.im[j] - z.getImaginary()) * inverse;
          double re = (weighted.re[j] * cosine + weighted.im[j] * sine) * inverse;
          double im = (weighted.im[j] * cosine - weighted.re[j] * sine) * inverse;
          missRe -= re;
          missIm -= im;
          size += 0.7 * (Math.abs(re) + Math.abs(im));
        }
        if (!(Scalars.abs(missRe, missIm) <= allowed * size + Double.MIN_NORMAL)) {
          return false;
        }
      }
      return true;
    }
  }
}
