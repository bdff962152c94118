package org.cfmatrix.route.rational;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.ComponentwiseCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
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

  /** A random vector has less than this over the root of its size on hardly any eigenvector. */
  private static final double LEAST_WEIGHT = 1e-4;

  /** The estimate is so many times the difference of the two integrals. */
  private static final double MARGIN = 4;

  private static final int TESTED_FOR_NOISE = 500;

  private final MatrixPair pair;
  private final Problem problem;
  private final ScalarFunction function;
  private final CauchyCover cover;
  private final UnaryOperator<Complex> argument;
  private final double logScale;
  private final double gain;
  private final Vec massV;

  /** The integrand takes f at the given argument of each node. */
  ContourIntegral(
      MatrixPair pair,
      Problem problem,
      ScalarFunction function,
      CauchyCover cover,
      UnaryOperator<Complex> argument) {
    this.pair = pair;
    this.problem = problem;
    this.function = function;
    this.cover = cover;
    this.argument = argument;
    logScale = function.logScale(new Region(cover.points, true));
    gain = function.values(cover.points, logScale).largestFinite();
    massV = pair.timesMass(problem.v, problem.work.threads);
  }

  Solution solve() {
    // Noise may be flat on small discs, where no second integral shows it.
    List<Complex> some = cover.points.subList(0, Math.min(TESTED_FOR_NOISE, cover.points.size()));
    if (Arrays.stream(function.noise(some, logScale)).anyMatch(x -> x > problem.tolerance * gain)) {
      return Solution.unsolved(problem.v, Obstacle.NOISE);
    }
    Solution best = solve(choose(CLEAR));
    return pair.isHermitian()
            || problem.isSolvedBy(Collections.singletonList(best))
            || !Double.isFinite(best.error)
        ? best
        : problem.better(best, solve(choose(CLOSE)));
  }

  private Solution solve(@Nullable Contour contour) {
    Solution best = Solution.unsolved(problem.v, Obstacle.ROUNDING);
    double accuracy = SPARE - Math.log(problem.tolerance);
    if (contour == null
        || contour.discs.isEmpty()
        || !isAffordable(contour.nodes(1, accuracy))
        || !followsFunction(contour)
        || function.showsOnlyZeros()
        || !(cover.exact || enclosesAll(contour))) {
      return best;
    }
    for (int round = 0; round < MOST_ROUNDS; round++, accuracy *= 1.6) {
      List<CauchySum> first = sums(contour, contour.nodes(1, accuracy));
      List<CauchySum> second = sums(contour, contour.nodes(1 - contour.clearance / 4, accuracy));
      double rounding = Double.POSITIVE_INFINITY;
      for (int form = 0; form < first.size(); form++) {
        best = problem.better(best, solution(first.get(form).sum, second.get(form).sum));
        rounding = Math.min(rounding, first.get(form).sum.rounding());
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

  private Coefficients values(List<Complex> points) {
    List<Complex> arguments = new ArrayList<>(points);
    arguments.replaceAll(argument);
    return function.values(arguments, logScale);
  }

  private Coefficients valuesAt(List<Contour.Node> nodes) {
    List<Complex> points = new ArrayList<>();
    nodes.forEach(node -> points.add(node.point));
    return values(points);
  }

  /**
   * Far from normal, the resolvent falls faster than f grows for a while. So the discs are widened
   * to where the integrand is least.
   */
  private @Nullable Contour choose(double clearance) {
    double widest = 4 * cover.norm;
    AnalyticDiscs discs = new AnalyticDiscs(this::values, cover.points, widest, clearance);
    Contour best = null;
    double bestSize = Double.POSITIVE_INFINITY;
    double lastRadii = 0;
    for (double least = 0; least < widest; ) {
      List<Complex> missed = new ArrayList<>();
      Contour contour = discs.cover(least, missed);
      if (contour == null || pair.isHermitian()) {
        return contour == null || (!missed.isEmpty() && cover.exact) ? best : contour;
      }
      double radii = contour.discs.stream().mapToDouble(disc -> Math.log(disc.radius) + 1e3).sum();
      if (radii != lastRadii && !contour.discs.isEmpty() && (missed.isEmpty() || !cover.exact)) {
        List<Contour.Node> nodes = contour.nodes(1, ROUGH);
        if (!isAffordable(nodes)) {
          return best;
        }
        double size = sums(contour, nodes).get(0).sum.rounding();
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

  /** Whether the rule gives back f at each point, which a narrow feature would spoil. */
  private boolean followsFunction(Contour contour) {
    Box box = Box.around(cover.points);
    List<Complex> points = new ArrayList<>(cover.points);
    points.addAll(function.landmarks(box, box.width()));
    points.removeIf(z -> !contour.holds(z));
    List<Contour.Node> nodes = contour.nodes(1, 45);
    Coefficients weighted = valuesAt(nodes);
    for (int j = 0; j < nodes.size(); j++) {
      weighted.set(j, weighted.get(j).multiply(nodes.get(j).weight));
    }
    Coefficients exact = function.values(points, logScale);
    double allowed = Math.max(problem.tolerance / 100, 1e-12);
    for (int i = 0; i < points.size(); i++) {
      Complex miss = exact.get(i);
      double size = gain;
      for (int j = 0; j < nodes.size(); j++) {
        Complex term = weighted.get(j).divide(nodes.get(j).point.subtract(points.get(i)));
        miss = miss.subtract(term);
        size += Scalars.distance(term, Complex.ZERO);
      }
      if (!(miss.abs() <= allowed * size + Double.MIN_NORMAL)) {
        return false;
      }
    }
    return true;
  }

  /** The integral of the resolvent alone leaves out the part of any eigenvalue beyond it. */
  private boolean enclosesAll(Contour contour) {
    Vec x = pair.operator().randomVector().as(true);
    double weight = LEAST_WEIGHT / Math.sqrt(x.size());
    List<Contour.Node> nodes =
        contour.nodes(1, (pair.isHermitian() ? 1 : 2) * (3 - Math.log(weight)));
    Coefficients ones = new Coefficients(nodes.size());
    Arrays.fill(ones.re, 1);
    CauchySum projection = new CauchySum(pair.timesMass(x, problem.work.threads), nodes, ones);
    CauchySum.fill(pair, nodes, Collections.singletonList(projection), problem.work);
    projection.sum.value.add(-1, 0, x);
    return projection.sum.value.norm() <= weight * x.norm()
        && Double.isFinite(projection.sum.error);
  }

  /**
   * The integral, and where 0 lies outside also that of f(z) / z for A v. The first cancels where f
   * is large and v is not, the second where f is large beside z.
   */
  private List<CauchySum> sums(Contour contour, List<Contour.Node> nodes) {
    Coefficients values = valuesAt(nodes);
    List<CauchySum> sums = new ArrayList<>();
    sums.add(new CauchySum(massV, nodes, values));
    if (IntStream.range(0, nodes.size()).allMatch(j -> values.get(j).equals(values.get(0)))) {
      // The integral of a constant is known, however large the resolvent is.
      Vec product = problem.v.as(true).copy();
      product.multiply(values.get(0));
      sums.get(0).sum.add(1, product, 0);
      return sums;
    }
    if (function.hasSingularities()
        && contour.discs.stream().allMatch(d -> d.centre.abs() > d.radius)) {
      Vec image = problem.v.zerosLike();
      pair.matrix.multiplyAccurately(problem.v, image, problem.work);
      for (int j = 0; j < nodes.size(); j++) {
        values.set(j, values.get(j).divide(nodes.get(j).point));
      }
      sums.add(new CauchySum(image, nodes, values));
    }
    CauchySum.fill(pair, nodes, sums, problem.work);
    return sums;
  }

  private Solution solution(WeightedSum first, WeightedSum second) {
    Vec difference = first.value.copy();
    difference.add(-1, 0, second.value);
    double share = (first.error + second.error) / first.value.norm();
    double[] errors = new double[difference.size()];
    Arrays.setAll(
        errors,
        i ->
            MARGIN * difference.modulus(i)
                + 2 * Scalars.EPSILON * first.moduli[i]
                + share * first.value.modulus(i));
    return new Solution(first.value, logScale, 0, 0, 0, Obstacle.ROUNDING)
        .withEntryErrors(errors, Obstacle.ROUNDING);
  }
}
