package org.cfmatrix.route.rational;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;

/** What is known of the contours for one function and matrix, and serves every vector. */
final class Contours {
  /** More nodes for a rule that has missed, as at the multiple pole of a defective eigenvalue. */
  static final double REFINEMENT = 1.6;

  /** A random vector has less than this over the root of its size on hardly any eigenvector. */
  private static final double LEAST_WEIGHT = 1e-4;

  private static final int TESTED_FOR_NOISE = 500;

  final ScalarFunction function;
  final CauchyCover cover;
  final double logScale;

  /** The largest |f| at the points of the cover, and its largest noise there. */
  final double gain;

  final double noise;

  /** A wider disc would pass for analytic with a ripple in it. */
  final double widest;

  private final MatrixPair pair;
  private final UnaryOperator<Complex> argument;
  private final Map<Double, AnalyticDiscs> discs = new HashMap<>();
  private final Map<List<Object>, Boolean> enclosures = new HashMap<>();

  /** The integrand takes f at the given argument of each node. */
  Contours(
      MatrixPair pair,
      ScalarFunction function,
      CauchyCover cover,
      UnaryOperator<Complex> argument) {
    this.pair = pair;
    this.function = function;
    this.cover = cover;
    this.argument = argument;
    logScale = function.logScale(new Region(cover.points, true));
    gain = function.values(cover.points, logScale).largestFinite();
    List<Complex> some = cover.points.subList(0, Math.min(TESTED_FOR_NOISE, cover.points.size()));
    noise = Arrays.stream(function.noise(some, logScale)).filter(x -> x > 0).max().orElse(0);
    widest = Math.min(4 * cover.norm, function.ripple().width);
  }

  Coefficients values(List<Complex> points) {
    List<Complex> arguments = new ArrayList<>(points);
    arguments.replaceAll(argument);
    return function.values(arguments, logScale);
  }

  /** See {@link Contour#clearance}. */
  AnalyticDiscs discs(double clearance) {
    return discs.computeIfAbsent(
        clearance, key -> new AnalyticDiscs(this::values, cover.points, widest, clearance));
  }

  /** Whether no eigenvalue lies outside. */
  boolean enclosesAll(Contour contour, Work work) {
    if (cover.exact) {
      return true;
    }
    List<Object> key = new ArrayList<>();
    contour.discs.forEach(
        disc -> key.add(Arrays.asList(disc.centre, disc.radius, contour.clearance)));
    Boolean known = enclosures.get(key);
    boolean encloses = known != null ? known : work.setUp(() -> leavesNothing(contour, work));
    if (!work.isSpent()) {
      enclosures.put(key, encloses);
    }
    return encloses;
  }

  /** The integral of the resolvent alone leaves out the part of any eigenvalue beyond it. */
  private boolean leavesNothing(Contour contour, Work work) {
    Vec x = pair.operator().randomVector();
    double weight = LEAST_WEIGHT / Math.sqrt(x.size());
    Vec start = x.as(true).copy();
    start.scale(-1);
    Vec b = pair.timesMass(x, work.threads);
    double accuracy = (pair.isHermitian() ? 1 : 2) * (3 - Math.log(weight));
    // Far from normal, or with a wide mass, what is left may also be the error of the rule.
    for (int round = 0; round < 2; round++, accuracy *= REFINEMENT) {
      List<Contour.Node> nodes = contour.nodes(1, accuracy);
      Coefficients ones = new Coefficients(nodes.size());
      Arrays.fill(ones.re, 1);
      CauchySum rest = new CauchySum(start, b, nodes, ones, new double[nodes.size()]);
      CauchySum.fill(pair, Collections.singletonList(rest), work);
      if (!Double.isFinite(rest.error)) {
        return false;
      }
      if (rest.value().norm() <= weight * x.norm()) {
        return true;
      }
    }
    return false;
  }
}
