package org.cfmatrix.spectrum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseEigenvalues;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.scalar.Scalars;

/**
 * Undoes the scatter of defective eigenvalues, without the Schur form that a {@link Cluster} needs.
 * Rounding spreads one over a circle, on which the squares of the deviations from the mean cancel.
 * Other rounding errors give another circle.
 */
public final class Scatter {
  /** For a norm near 1: the most that rounding leaves of the sum of the squares. */
  private static final double SQUARES = 1e-11;

  /** Eigenvalues within this distance of their mean are equal as they are. */
  private static final double TIGHT = 1e-13;

  private static final double PERTURBATION = 64 * Scalars.EPSILON;

  /** That moves a scattered eigenvalue by at least this share of the radius of its circle. */
  private static final double LEAST_MOVE = 0.02;

  private final DenseMatrix a;
  private final List<Complex> perturbed = new ArrayList<>();

  private Scatter(DenseMatrix a) {
    this.a = a;
  }

  /** For each computed eigenvalue of a matrix whose norm is near 1, the mean of its group. */
  public static List<Complex> gather(DenseMatrix a, List<Complex> computed) {
    Scatter scatter = new Scatter(a);
    List<Complex> left = new ArrayList<>(computed);
    Map<Complex, Complex> means = new HashMap<>();
    while (!left.isEmpty()) {
      Complex seed = left.get(0);
      left.sort(Comparator.comparingDouble(z -> z.subtract(seed).norm()));
      List<Complex> group = left.subList(0, scatter.groupSize(left));
      Complex mean = mean(group);
      group.forEach(z -> means.put(z, mean));
      group.clear();
    }
    return computed.stream().map(means::get).collect(Collectors.toList());
  }

  /** The most of these, from the first on, that are one eigenvalue. */
  private int groupSize(List<Complex> sorted) {
    int size = 1;
    Complex sum = Complex.ZERO;
    Complex squares = Complex.ZERO;
    for (int k = 2; k <= sorted.size(); k++) {
      Complex offset = sorted.get(k - 1).subtract(sorted.get(0));
      sum = sum.add(offset);
      squares = squares.add(offset.multiply(offset));
      boolean cancels = squares.subtract(sum.multiply(sum).divide(k)).abs() <= SQUARES;
      size = cancels && moves(sorted.subList(0, k)) ? k : size;
    }
    return size;
  }

  private boolean moves(List<Complex> group) {
    Complex mean = mean(group);
    Complex outermost =
        Collections.max(group, Comparator.comparingDouble(z -> z.subtract(mean).norm()));
    double radius = Scalars.distance(outermost, mean);
    if (radius > TIGHT && perturbed.isEmpty()) {
      perturbed.addAll(DenseEigenvalues.of(a.withNoise(PERTURBATION), false));
    }
    return radius > TIGHT
        && perturbed.stream().allMatch(z -> Scalars.distance(z, outermost) >= LEAST_MOVE * radius);
  }

  /** An imaginary part that is left of conjugate pairs is dropped. */
  private static Complex mean(List<Complex> group) {
    Complex mean = group.stream().reduce(Complex.ZERO, Complex::add).divide(group.size());
    return group.size() > 1 && Math.abs(mean.getImaginary()) <= Scalars.EPSILON
        ? Scalars.real(mean.getReal())
        : mean;
  }
}
