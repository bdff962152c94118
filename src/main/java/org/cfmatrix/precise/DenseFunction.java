package org.cfmatrix.precise;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Inverse;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a {@link Formula} at a dense matrix in one precision. A complex matrix X + iY stands as
 * the real [X -Y; Y X], which sums, products and inverses keep in that form.
 */
public final class DenseFunction {
  /** Below this, double-double loses digits to underflow. */
  public static final double UNDERFLOW = 1e-290;

  /** Where the lower precision has two digits, the higher has gained at least twelve. */
  private static final double LINEAR_RANGE = 1e-2;

  private static final double GAIN = 1e-12;

  private final Numbers precision;
  private final int size;
  private final boolean complex;
  private final Threads threads;

  /** For matrices of this size; complex has to be set if they or the formula are. */
  public DenseFunction(Numbers precision, int size, boolean complex, Threads threads) {
    this.threads = threads;
    this.precision = precision;
    this.size = size;
    this.complex = complex;
  }

  public static boolean isReal(Formula formula) {
    for (Formula.Term term : formula.terms) {
      if (term.weight.getImaginary() != 0
          || term.scale.getImaginary() != 0
          || (term.fraction != null && !term.fraction.pencil().isReal())) {
        return false;
      }
    }
    return true;
  }

  public PreciseMatrix matrix(DenseMatrix a) {
    double[][] entries = new double[complex ? 2 * size : size][complex ? 2 * size : size];
    for (int j = 0; j < size; j++) {
      Vec column = a.column(j).as(complex);
      for (int i = 0; i < size; i++) {
        entries[i][j] = column.re()[i];
        if (complex) {
          entries[size + i][size + j] = column.re()[i];
          entries[size + i][j] = column.part(1)[i];
          entries[i][size + j] = -column.part(1)[i];
        }
      }
    }
    return PreciseMatrix.of(precision, entries, complex, threads);
  }

  /** The parts of v, below each other for a complex matrix and else side by side. */
  public PreciseMatrix columns(Vec v) {
    double[][] entries = new double[complex ? 2 * size : size][complex ? 1 : v.partCount()];
    for (int p = 0; p < v.partCount(); p++) {
      for (int i = 0; i < size; i++) {
        entries[complex ? p * size + i : i][complex ? 0 : p] = v.part(p)[i];
      }
    }
    return PreciseMatrix.of(precision, entries, false, threads);
  }

  /** Undoes {@link #columns}, for the image of a vector like v. */
  public Vec vector(PreciseMatrix columns, Vec v) {
    Vec y = Vec.zeros(size, complex || v.isComplex());
    for (int p = 0; p < y.partCount(); p++) {
      for (int i = 0; i < size; i++) {
        y.part(p)[i] = complex ? columns.get(p * size + i, 0) : columns.get(i, p);
      }
    }
    return y;
  }

  /** A column of a matrix such as {@link #evaluate} returns. */
  public Vec column(PreciseMatrix a, int j) {
    Vec y = Vec.zeros(size, complex);
    for (int p = 0; p < y.partCount(); p++) {
      for (int i = 0; i < size; i++) {
        y.part(p)[i] = a.get(p * size + i, j);
      }
    }
    return y;
  }

  /**
   * Returns f(inv(mass) a).
   *
   * @param completion null, or for a positive power that of a {@link NullProjector}
   * @throws ArithmeticException at a singularity of f, and perhaps on overflow
   */
  public PreciseMatrix evaluate(
      Formula formula,
      DenseMatrix a,
      @Nullable DenseMatrix mass,
      @Nullable DenseMatrix completion) {
    PreciseMatrix z = quotient(a, mass);
    if (!formula.isSumOf(Formula.Kind.PHI)) {
      z.pivotAsIfBalanced();
    }
    boolean real = !a.isComplex() && (mass == null || !mass.isComplex());
    if (completion == null) {
      return (PreciseMatrix) new TermSum(formula, z, real, 0).value;
    }
    // The shift has to keep clear of a cut that the scale has turned.
    Complex scale = formula.terms.get(0).scale;
    Complex direction = scale.conj().divide(scale.abs());
    boolean stillReal = real && direction.getImaginary() == 0;
    return (PreciseMatrix)
        new NullProjector(z, matrix(completion))
            .onRange(x -> new TermSum(formula, x, stillReal, 0).value, direction);
  }

  /** Returns f of a sum, which is not rounded to doubles. */
  public PreciseMatrix evaluateAtSum(Formula formula, List<PreciseMatrix> terms) {
    PreciseMatrix z = terms.get(0).zeros();
    terms.forEach(term -> z.add(1, term));
    return (PreciseMatrix) new TermSum(formula, z, !complex, 0).value;
  }

  /** Returns inv(mass) a. */
  public PreciseMatrix quotient(DenseMatrix a, @Nullable DenseMatrix mass) {
    return mass == null ? matrix(a) : matrix(mass).inverse().times(matrix(a));
  }

  /**
   * Whether scaling and squaring lets entries underflow that a huge norm may bring back.
   *
   * @param leastShare the least entry that is not zero, as a share of the norm
   */
  public static boolean exceedsRange(double norm, double leastShare) {
    return norm > 1 / Scalars.EPSILON && leastShare < UNDERFLOW;
  }

  /** The error of an entry that is this far from its value with half the bits. */
  public static double errorOfEntry(double modulus, double distance) {
    if (distance <= LINEAR_RANGE * modulus) {
      return GAIN * distance;
    }
    // Where terms cancel, the lower precision has only their noise.
    return modulus <= Math.sqrt(GAIN) * distance ? modulus + GAIN * distance : distance;
  }

  /**
   * See {@link Inverse#componentwiseCondition}. With the completion of a {@link NullProjector}, it
   * is that of inv(mass) a on its range.
   */
  public double componentwiseCondition(
      DenseMatrix a, @Nullable DenseMatrix mass, @Nullable DenseMatrix completion) {
    PreciseMatrix z = quotient(a, completion == null ? null : mass);
    NumberMatrix inverse =
        completion == null
            ? z.inverse()
            : new NullProjector(z, matrix(completion)).onRange(NumberMatrix::inverse, Complex.ONE);
    // A nilpotent part can dominate as many steps as there are rows.
    return Inverse.componentwiseCondition(z.rounded(), inverse.rounded(), z.size() + 8);
  }
}
