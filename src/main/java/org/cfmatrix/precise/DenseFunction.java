package org.cfmatrix.precise;

import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ContinuedFraction;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Polynomial;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.sparse.Compressed;

/**
 * Evaluates a {@link Formula} at a dense matrix in one precision. A complex matrix X + iY stands as
 * the real [X -Y; Y X], which sums, products and inverses keep in that form.
 */
public final class DenseFunction {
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

  public PreciseMatrix matrix(Compressed rows) {
    double[][] entries = new double[complex ? 2 * size : size][complex ? 2 * size : size];
    for (int i = 0; i < size; i++) {
      for (int at = rows.starts[i]; at < rows.starts[i + 1]; at++) {
        set(entries, i, rows.indices[at], rows.re[at], rows.imaginary(at));
      }
    }
    return PreciseMatrix.of(precision, entries, threads);
  }

  private void set(double[][] entries, int i, int j, double re, double im) {
    entries[i][j] = re;
    if (complex) {
      entries[size + i][size + j] = re;
      entries[size + i][j] = im;
      entries[i][size + j] = -im;
    }
  }

  private PreciseMatrix scalar(Complex z) {
    double[][] entries = new double[complex ? 2 * size : size][complex ? 2 * size : size];
    for (int i = 0; i < size; i++) {
      set(entries, i, i, z.getReal(), z.getImaginary());
    }
    return PreciseMatrix.of(precision, entries, threads);
  }

  private PreciseMatrix times(Complex z, PreciseMatrix a) {
    return z.getImaginary() == 0 ? a.times(z.getReal()) : scalar(z).times(a);
  }

  /** The parts of v, below each other for a complex matrix and else side by side. */
  public PreciseMatrix columns(Vec v) {
    double[][] entries = new double[complex ? 2 * size : size][complex ? 1 : v.partCount()];
    for (int p = 0; p < v.partCount(); p++) {
      for (int i = 0; i < size; i++) {
        entries[complex ? p * size + i : i][complex ? 0 : p] = v.part(p)[i];
      }
    }
    return PreciseMatrix.of(precision, entries, threads);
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

  /**
   * Returns f(a).
   *
   * @param real whether a is, though it may stand as a complex matrix
   * @throws ArithmeticException at a singularity of f, and perhaps on overflow
   */
  public PreciseMatrix evaluate(Formula formula, PreciseMatrix a, boolean real) {
    // The ones of exponentials are summed apart, as they cancel in sinh.
    PreciseMatrix sum = a.times(0);
    PreciseMatrix ones = sum;
    Formula.Term previous = null;
    Exponentials exp = null;
    for (Formula.Term term : formula.terms) {
      PreciseMatrix z = times(term.scale, a);
      if (z.exponent() > Double.MAX_EXPONENT && z.bits() <= DoubleDoubles.BITS) {
        throw new ArithmeticException("Overflow");
      }
      if (term.kind == Formula.Kind.PHI && term.parameter == 0) {
        if (exp != null && previous != null && real && term.isConjugateOf(previous)) {
          exp.rest = conjugate(exp.rest);
        } else {
          exp = new Exponentials(z, 0);
        }
        ones = ones.plus(times(term.weight, exp.ones));
        sum = sum.plus(times(term.weight, exp.rest));
      } else {
        sum = sum.plus(times(term.weight, elementary(term, z)));
      }
      previous = term;
    }
    return formula.reciprocal ? sum.plus(ones).inverse() : sum.plus(ones);
  }

  private PreciseMatrix conjugate(PreciseMatrix a) {
    PreciseMatrix signs = a.diagonal(i -> i < size ? 1 : -1);
    return signs.times(a).times(signs);
  }

  private PreciseMatrix elementary(Formula.Term term, PreciseMatrix z) {
    switch (term.kind) {
      case PHI:
        return new Exponentials(z, (int) term.parameter).phi();
      case POWER:
        return Roots.power(z, term.parameter);
      case LOG:
        return Roots.log(z);
      case SIGN:
        return Roots.sign(z);
      case TANH:
        return Roots.tanh(z);
      default:
        return fraction(Objects.requireNonNull(term.fraction), z);
    }
  }

  /** From the last level up. */
  private PreciseMatrix fraction(ContinuedFraction g, PreciseMatrix z) {
    PreciseMatrix tail = polynomial(g.denominator(g.length()), z);
    for (int i = g.length() - 1; i >= 0; i--) {
      ContinuedFraction.Level level = g.levels.get(i);
      PreciseMatrix below = polynomial(level.gamma, z).times(tail.inverse());
      tail = polynomial(g.denominator(i), z).plus(-1, polynomial(level.alpha, z).times(below));
    }
    return tail;
  }

  private PreciseMatrix polynomial(Polynomial p, PreciseMatrix z) {
    PreciseMatrix sum = scalar(p.coefficient(Math.max(0, p.degree())));
    for (int j = p.degree() - 1; j >= 0; j--) {
      sum = sum.times(z).plus(scalar(p.coefficient(j)));
    }
    return sum;
  }

  /**
   * The spectral radius of |inv(a)| |a|, roughly. Its inverse is about the least relative change of
   * the entries that makes a singular, whatever the scales of its rows and columns.
   */
  public static double componentwiseCondition(PreciseMatrix a) {
    PreciseMatrix inverse = a.inverse();
    double[] x = new double[a.size()];
    Arrays.fill(x, 1);
    // A nilpotent part can dominate as many steps as there are rows.
    double growth = 0;
    for (int step = 0; step < a.size() + 8; step++) {
      double[] next = timesModuli(inverse, timesModuli(a, x));
      growth = Kernels.largest(next, 0, x.length);
      Kernels.scale(1 / growth, next, x, 0, x.length);
    }
    return growth;
  }

  private static double[] timesModuli(PreciseMatrix a, double[] x) {
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        y[i] += Math.abs(a.get(i, j)) * x[j];
      }
    }
    return y;
  }
}
