package org.cfmatrix.route.rational;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.shifted.ComponentwiseSolver;
import org.cfmatrix.shifted.ShiftedMatrix;
import org.jspecify.annotations.Nullable;

/** The sum of g(z) inv(z M - A) b over the nodes z of a contour. */
final class CauchySum {
  /** So many nodes are factorised side by side. */
  private static final int BATCH = 4;

  final WeightedSum sum;
  private final Vec b;
  private final List<Complex> weights = new ArrayList<>();

  CauchySum(Vec b, List<Contour.Node> nodes, Coefficients g) {
    this.b = b.as(true);
    sum = new WeightedSum(this.b);
    for (int j = 0; j < nodes.size(); j++) {
      weights.add(nodes.get(j).weight.multiply(g.get(j)));
    }
  }

  /** Fills the sums, which share their factors. A sum that fails has an infinite error. */
  static void fill(MatrixPair pair, List<Contour.Node> nodes, List<CauchySum> sums, Work work) {
    int[] needed =
        IntStream.range(0, nodes.size())
            .filter(j -> sums.stream().anyMatch(s -> s.weights.get(j).abs() != 0))
            .toArray();
    for (int first = 0; first < needed.length; first += BATCH) {
      int offset = first;
      @Nullable ComponentwiseSolver[] solvers =
          new ComponentwiseSolver[Math.min(BATCH, needed.length - first)];
      work.threads.forEach(
          solvers.length,
          1,
          (i, end) -> {
            Complex z = nodes.get(needed[offset + i]).point;
            solvers[i] = ComponentwiseSolver.of(new ShiftedMatrix(pair, z, Complex.ONE), work);
          });
      for (int i = 0; i < solvers.length; i++) {
        work.iterate();
        for (CauchySum one : sums) {
          one.add(needed[first + i], work.isSpent() ? null : solvers[i], work);
        }
      }
      if (sums.stream().noneMatch(s -> Double.isFinite(s.sum.error))) {
        return;
      }
    }
  }

  private void add(int node, @Nullable ComponentwiseSolver solver, Work work) {
    if (solver == null) {
      sum.error = Double.POSITIVE_INFINITY;
      return;
    }
    Vec x = b.zerosLike();
    solver.solve(b, x, 0, work);
    x.multiply(weights.get(node));
    sum.add(1, x, solver.noise());
  }
}
