package org.cfmatrix.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.SmallMatrix;
import org.cfmatrix.dense.TridiagonalEigen;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The Hessenberg matrix H of a Krylov relation A V = V H + h q e_k', over all restarts.
 *
 * <p>It defines the polynomials p_j with q_j = p_j(A) q_0. As every q_j has norm 1, an eigenvector
 * with eigenvalue z has a weight of at most 1 / |p_j(z)| in q_0, if A is normal.
 */
public final class Recurrence {
  private static final double OVERFLOW = 1e200;
  private static final double RESCALED = 1e100;

  /** Column j holds the entries that end on the diagonal. */
  private final List<Coefficients> columns = new ArrayList<>();

  private double[] subdiagonal = new double[64];
  private double norm;

  private int symmetricSteps;

  void append(Coefficients column, double below) {
    if (size() == subdiagonal.length) {
      subdiagonal = Arrays.copyOf(subdiagonal, 2 * size());
    }
    subdiagonal[size()] = below;
    columns.add(column);
    double sum = below;
    for (int i = 0; i < column.size(); i++) {
      sum += Math.abs(column.re[i]) + Math.abs(column.im[i]);
    }
    norm = Math.max(norm, column.size() <= 2 ? sum : Scalars.abs(column.norm(), below));
  }

  /** Adds a step of the Lanczos process, whose column holds the last coupling and alpha. */
  public void appendSymmetric(double alpha, double beta) {
    double[] column = size() == 0 ? new double[] {alpha} : new double[] {coupling(), alpha};
    append(new Coefficients(column, new double[column.length]), beta < Breakdown.TINY ? 0 : beta);
    symmetricSteps++;
  }

  public int size() {
    return columns.size();
  }

  /** About the norm of H, and so of A as far as the basis has explored it. */
  public double norm() {
    return norm;
  }

  /** The entry h that couples the basis to the next vector; 0 if its span is invariant. */
  public double coupling() {
    return subdiagonal[size() - 1];
  }

  /** The recurrence as it was one step earlier. */
  public Recurrence withoutLastStep() {
    Recurrence earlier = new Recurrence();
    for (int j = 0; j < size() - 1; j++) {
      earlier.append(columns.get(j), subdiagonal[j]);
    }
    return earlier;
  }

  /** The diagonal block of H from the given index on. */
  public SmallMatrix block(int from) {
    SmallMatrix h = new SmallMatrix(size() - from);
    for (int j = 0; j < h.size(); j++) {
      Coefficients column = columns.get(from + j);
      for (int i = 0; i < column.size(); i++) {
        h.set(j + 1 - column.size() + i, j, column.get(i));
      }
      if (j + 1 < h.size()) {
        h.re[j + 1][j] = subdiagonal[from + j];
      }
    }
    return h;
  }

  /** The box around the Gershgorin discs of a real symmetric tridiagonal H, with its coupling. */
  public Box tridiagonalDiscs() {
    double left = Double.POSITIVE_INFINITY;
    double right = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < size(); j++) {
      Coefficients column = columns.get(j);
      double radius = subdiagonal[j] + (j > 0 ? subdiagonal[j - 1] : 0);
      left = Math.min(left, column.re[column.size() - 1] - radius);
      right = Math.max(right, column.re[column.size() - 1] + radius);
    }
    return new Box(left, right, 0, 0);
  }

  /** The decomposition of a real symmetric tridiagonal H. */
  public TridiagonalEigen tridiagonalEigen() {
    return new TridiagonalEigen(diagonal(), subdiagonal, size());
  }

  /** Null unless all steps are those of the Lanczos process. */
  public @Nullable LanczosSums sumsAt(double[] points, Coefficients weights) {
    return symmetricSteps < size()
        ? null
        : new LanczosSums(diagonal(), subdiagonal, weights.resized(size()), points);
  }

  private double[] diagonal() {
    double[] diagonal = new double[size()];
    for (int j = 0; j < diagonal.length; j++) {
      Coefficients column = columns.get(j);
      diagonal[j] = column.re[column.size() - 1];
    }
    return diagonal;
  }

  /** The logarithm of the largest |p_j(z)|, which may be far beyond the range of doubles. */
  public double logOfPolynomialsAt(Complex z) {
    Coefficients p = new Coefficients(size() + 1);
    p.re[0] = 1;
    double log = 0;
    for (int j = 0; j < size(); j++) {
      extend(p, j, z);
      double largest = p.modulus(j + 1);
      if (largest > RESCALED) {
        p = p.times(Complex.ofCartesian(1 / largest, 0));
        log += Math.log(largest);
      }
    }
    return log + Math.log(p.largest());
  }

  /** Returns p_0(z) to p_k(z), or null if one of them is larger than the limit. */
  public @Nullable Coefficients polynomialsAt(Complex z, double limit) {
    Coefficients p = new Coefficients(size() + 1);
    p.re[0] = 1;
    for (int j = 0; j < size(); j++) {
      extend(p, j, z);
      if (!(Math.abs(p.re[j + 1]) + Math.abs(p.im[j + 1]) <= Math.min(limit, OVERFLOW))) {
        return null;
      }
    }
    return p;
  }

  /** Computes p_(j+1)(z) from those before it. */
  private void extend(Coefficients p, int j, Complex z) {
    double[] re = p.re;
    double[] im = p.im;
    Coefficients column = columns.get(j);
    double sumRe = z.getReal() * re[j] - z.getImaginary() * im[j];
    double sumIm = z.getReal() * im[j] + z.getImaginary() * re[j];
    int first = j + 1 - column.size();
    for (int i = 0; i < column.size(); i++) {
      sumRe -= column.re[i] * re[first + i] - column.im[i] * im[first + i];
      sumIm -= column.re[i] * im[first + i] + column.im[i] * re[first + i];
    }
    re[j + 1] = sumRe / subdiagonal[j];
    im[j + 1] = sumIm / subdiagonal[j];
  }
}
