package org.cfmatrix.route.rational;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.core.Sum;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.ComponentwiseSolver;
import org.cfmatrix.shifted.ShiftedMatrix;

/**
 * A vector plus the sum of g(z) inv(z M - A) b over the nodes z of a contour. The sum is
 * compensated, so only its terms are rounded, each on its own.
 */
final class CauchySum {
  /** So many nodes are factorised side by side. */
  private static final int BATCH = 4;

  /** The roundings of a term, apart from those of its node's place and of g. */
  private static final double ROUNDINGS = 3;

  /** One of so many solves is repeated. */
  private static final int STRIDE = 4;

  /** For each entry, the expected effect of rounding. */
  final double[] roundings;

  /** The norm of the errors of the solves; infinite if one has failed. */
  double error;

  private final Sum[][] entries;
  private final Vec b;
  private final boolean real;
  private final List<Contour.Node> nodes;
  private final Coefficients g;
  private final double[] errorsOfG;

  CauchySum(Vec start, Vec b, List<Contour.Node> nodes, Coefficients g, double[] errorsOfG) {
    this.b = b.as(true);
    real = !b.isComplex();
    this.nodes = nodes;
    this.g = g;
    this.errorsOfG = errorsOfG;
    roundings = new double[b.size()];
    entries = new Sum[2][b.size()];
    for (int i = 0; i < b.size(); i++) {
      entries[0][i] = Sum.of(start.re()[i]);
      entries[1][i] = Sum.of(start.part(1)[i]);
      roundings[i] = Scalars.EPSILON * start.modulus(i);
    }
  }

  /** Fills the sums, which have the same nodes and share their factors. */
  static void fill(MatrixPair pair, List<CauchySum> sums, Work work) {
    List<Contour.Node> nodes = sums.get(0).nodes;
    // The factors of a real matrix serve the mirror image of their node too.
    int group = pair.isReal() && isMirrored(nodes) ? 2 : 1;
    int[] needed =
        IntStream.range(0, nodes.size())
            .filter(j -> sums.stream().anyMatch(s -> s.g.modulus(j) != 0))
            .map(j -> j - j % group)
            .distinct()
            .toArray();
    boolean filled =
        Batches.run(
            needed.length,
            BATCH,
            work,
            k -> {
              ShiftedMatrix shifted =
                  new ShiftedMatrix(pair, nodes.get(needed[k]).point, Complex.ONE);
              ComponentwiseSolver solver = ComponentwiseSolver.of(shifted, work);
              return () ->
                  solver != null
                      && sums.stream().filter(s -> s.add(needed[k], group, solver, work)).count()
                          > 0;
            });
    sums.forEach(s -> s.error = filled ? s.error : Double.POSITIVE_INFINITY);
  }

  private static boolean isMirrored(List<Contour.Node> nodes) {
    return nodes.size() % 2 == 0
        && IntStream.range(0, nodes.size() / 2)
            .allMatch(
                k ->
                    Scalars.distance(nodes.get(2 * k).point.conj(), nodes.get(2 * k + 1).point)
                        == 0);
  }

  /** Adds the term of a node, and in a group of two that of its mirror image. */
  private boolean add(int j, int group, ComponentwiseSolver solver, Work work) {
    boolean repeats = j / group % STRIDE == 0;
    Solve solve = new Solve(solver, b, repeats, work);
    if (group == 2 && real) {
      // The two terms share their rounding, which so adds up.
      add(j, solve, solve.x, Math.sqrt(2));
      add(j + 1, solve, solve.x.conjugate(), Math.sqrt(2));
    } else {
      add(j, solve, solve.x, 1);
      if (group == 2) {
        Solve mirrored = new Solve(solver, b.conjugate(), repeats, work);
        add(j + 1, mirrored, mirrored.x.conjugate(), 1);
      }
    }
    return Double.isFinite(error);
  }

  private void add(int j, Solve solve, Vec solution, double growth) {
    Contour.Node node = nodes.get(j);
    Vec x = solution.copy();
    double ofNoise = g.modulus(j) * node.weight.abs();
    x.multiply(node.weight);
    double blur = (ROUNDINGS + node.displacement) * Scalars.EPSILON * g.modulus(j) + errorsOfG[j];
    for (int i = 0; i < roundings.length; i++) {
      double own = growth * (blur * x.modulus(i) + ofNoise * solve.noise.modulus(i));
      roundings[i] = Scalars.abs(roundings[i], own);
    }
    x.multiply(g.get(j));
    for (int i = 0; i < roundings.length; i++) {
      entries[0][i].add(x.re()[i]);
      entries[1][i].add(x.part(1)[i]);
    }
    error += solve.error == 0 ? 0 : solve.error * x.norm();
  }

  /** A solution, with its relative error. */
  private static final class Solve {
    final Vec x;
    final double error;

    /** A sample of the rounding of so many solves, or zero. */
    final Vec noise;

    Solve(ComponentwiseSolver solver, Vec b, boolean repeats, Work work) {
      x = b.zerosLike();
      solver.solve(b, x, 0, work);
      noise = b.zerosLike();
      if (repeats) {
        // Far from normal, a solve loses more than its own rounding. Scaled, it rounds differently.
        Vec scaled = b.copy();
        scaled.scale(0.7);
        solver.solve(scaled, noise, 0, work);
        noise.add(-0.7, 0, x);
        noise.scale(Math.sqrt(STRIDE) / 0.7);
      }
      error = solver.noise();
    }
  }

  Vec value() {
    return Vec.wrap(
        Arrays.stream(entries[0]).mapToDouble(Sum::getAsDouble).toArray(),
        Arrays.stream(entries[1]).mapToDouble(Sum::getAsDouble).toArray());
  }

  /** The norm of all errors but that of the quadrature rule. */
  double rounding() {
    return error + Vec.wrap(roundings, null).norm();
  }
}
