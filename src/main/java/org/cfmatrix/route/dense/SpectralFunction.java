package org.cfmatrix.route.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.DenseCosts;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.HermitianEigen;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.projection.RealSamples;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * f(A) for A = Q (D + G) inv(Q), where G is the rounding of a Hermitian eigendecomposition. By
 * Daleckii and Krein's formula, f(D + G) is f(D) + L .* G to first order, where L holds the divided
 * differences of f. With that term, small eigenvalues do not suffer from the rounding of large
 * ones.
 */
final class SpectralFunction implements FormedFunction {
  /** Slopes are differences over so many times the norm of G, which keeps their rounding small. */
  private static final double STEP = 16;

  /** The first order holds if f is smooth over so many such steps. */
  private static final double SMOOTH_STEPS = 64;

  /** The relative error of G, and of a slope. */
  private static final double ERROR_OF_CORRECTION = 1e-5;

  /** The fraction serves all vectors, also those whose result is small. */
  private static final double FRACTION_TOLERANCE = 8 * Scalars.EPSILON;

  /** Through G, this share of any vector may reach the fine block. */
  private static final double FINE_COUPLING = 1e-4;

  private final ScalarFunction function;
  private final HermitianEigen eigen;
  private final int size;
  private final double norm;

  /** A part of G, with what f does at its eigenvalues. */
  private static final class Block {
    /** About its norm. */
    double noise;

    /** What the rest of G adds to it in the second order. */
    double leak;

    /** The shortest length over which f may change by its own size. */
    double smoothness = Double.POSITIVE_INFINITY;

    double largestSlope;
    double largestCurvature;

    boolean isSmooth() {
      return smoothness > SMOOTH_STEPS * STEP * noise;
    }

    double error() {
      double share = noise / smoothness;
      double ofCorrection = ERROR_OF_CORRECTION + 4 * share + Math.pow(STEP * share, 2);
      return (leak + noise * ofCorrection) * largestSlope + noise * noise * largestCurvature;
    }
  }

  /** The block of the small eigenvalues of a refined decomposition, and all the rest. */
  private final Block fine = new Block();

  private final Block coarse = new Block();

  /** The eigenvalues; those that count as zero are exactly so. */
  private final List<Complex> points = new ArrayList<>();

  /** The largest error of f at an eigenvalue: the fraction's, and the rounding of its argument. */
  private double errorOfValues;

  /** f(A) is exp(logScale) Q core inv(Q). */
  private DenseMatrix core = DenseMatrix.identity(1);

  /** That product, once it was needed. */
  private @Nullable DenseMatrix matrix;

  private double logScale;
  private double error;
  private double gain;
  private int degree;

  /** Without the operator, no eigenvalue counts as zero. */
  private SpectralFunction(
      ScalarFunction function, @Nullable Operator operator, HermitianEigen eigen) {
    this.function = function;
    this.eigen = eigen;
    size = eigen.values.length;
    norm = Kernels.largest(eigen.values, 0, size);
    double longestColumn = Kernels.largest(eigen.remainder.columnNorms(), 0, size);
    coarse.noise = Math.max(2 * longestColumn, 4 * Scalars.EPSILON * norm);
    if (eigen.isRefined) {
      double boundary = HermitianEigen.SMALL * norm;
      fine.leak = coarse.noise * (coarse.noise / boundary);
      fine.noise = Math.max(2 * longestFineColumn(), 4 * Scalars.EPSILON * boundary + fine.leak);
    }
    double uncertainty = Domain.uncertainty(norm, size);
    for (int j = 0; j < size; j++) {
      Complex refined = Scalars.real(eigen.values[j] + eigen.remainder.column(j).re()[j]);
      boolean zero =
          operator != null
              && Domain.isZero(function, operator.enclosure(), refined, uncertainty)
              && !Domain.isUnresolved(operator, refined, uncertainty);
      points.add(zero ? Complex.ZERO : Scalars.real(eigen.values[j]));
      if (!zero) {
        Block block = blockOf(j, j);
        block.smoothness = Math.min(block.smoothness, Domain.clearance(function, points.get(j)));
      }
    }
    Formula formula = function.formula();
    for (Formula.Term term :
        formula == null ? Collections.<Formula.Term>emptyList() : formula.terms) {
      if (term.kind == Formula.Kind.PHI) {
        coarse.smoothness = Math.min(coarse.smoothness, 1 / term.scale.abs());
        fine.smoothness = Math.min(fine.smoothness, 1 / term.scale.abs());
      }
    }
  }

  private Block blockOf(int row, int column) {
    return eigen.isRefined && eigen.isSmall(row) && eigen.isSmall(column) ? fine : coarse;
  }

  private double longestFineColumn() {
    double[] mask = new double[size];
    Arrays.setAll(mask, j -> eigen.isSmall(j) ? 1 : 0);
    return IntStream.range(0, size)
        .filter(eigen::isSmall)
        .mapToDouble(j -> Balancing.scaled(eigen.remainder.column(j), mask).norm())
        .max()
        .orElse(0);
  }

  /**
   * Forms nothing if an eigenvalue is on a singularity of f, or within rounding of one. Refined
   * eigenvalues span too many digits for a fraction in doubles, and take the values of f.
   */
  static FormedFunction of(ScalarFunction function, Operator operator, HermitianEigen eigen) {
    SpectralFunction f = new SpectralFunction(function, operator, eigen);
    return f.form(!eigen.isRefined) ? f : UNSOLVED;
  }

  /** The same from the values of f, without a fraction; null if it forms nothing. */
  static @Nullable SpectralFunction ofValues(
      ScalarFunction function, HermitianEigen eigen, Threads threads) {
    SpectralFunction f = new SpectralFunction(function, null, eigen);
    if (!f.form(false)) {
      return null;
    }
    f.expanded(threads);
    return f;
  }

  @Override
  public Solution times(Problem problem) {
    // The errors of the fine block act only on the part of v that lies in it.
    double share = eigen.isRefined ? Math.min(1, eigen.smallShare(problem.v) + FINE_COUPLING) : 0;
    Vec y =
        DenseCosts.expands(problem)
            ? expanded(problem.work.threads).times(problem.v)
            : eigen.times(core, problem.v);
    return solution(y, share, problem.v.norm());
  }

  private DenseMatrix expanded(Threads threads) {
    matrix = matrix == null ? eigen.expand(core, threads) : matrix;
    return matrix;
  }

  /** For one of {@link #ofValues}. */
  Solution column(int j, boolean complex) {
    return solution(Objects.requireNonNull(matrix).column(j).as(complex), 1, 1);
  }

  private Solution solution(Vec y, double fineShare, double normOfV) {
    double sum = eigen.distortion() * (error + fineShare * fine.error());
    return new Solution(y, logScale, sum * normOfV, gain, degree, Obstacle.ROUNDING);
  }

  private boolean form(boolean byFraction) {
    if (!(coarse.isSmooth() && fine.isSmooth())) {
      return false;
    }
    RealSamples samples = new RealSamples(function, points);
    gain = largestModulus(samples.exact);
    if (!Double.isFinite(gain)) {
      return false;
    }
    Coefficients fitted = byFraction ? samples.fit(FRACTION_TOLERANCE) : samples.exact;
    Coefficients slopes = slopes(samples, fitted);
    core = correction(samples.exact, slopes);
    for (int j = 0; j < size; j++) {
      for (int p = 0; p < core.column(j).partCount(); p++) {
        core.column(j).part(p)[j] += p == 0 ? fitted.re[j] : fitted.im[j];
      }
    }
    error =
        errorOfValues
            + Kernels.largest(samples.errors, 0, size)
            + 2 * (2 + Math.sqrt(size)) * Scalars.EPSILON * gain
            + coarse.error();

    logScale = samples.logScale;
    degree = samples.degree();
    return true;
  }

  private static double largestModulus(Coefficients x) {
    double largest = 0;
    for (int j = 0; j < x.size(); j++) {
      largest = Math.max(largest, Scalars.abs(x.re[j], x.im[j]));
    }
    return largest;
  }

  /** f' by central differences. An eigenvalue that counts as zero stays so. */
  private Coefficients slopes(RealSamples samples, Coefficients fitted) {
    Coefficients slopes = new Coefficients(size);
    Coefficients[] beside = {beside(1, samples.logScale), beside(-1, samples.logScale)};
    for (int j = 0; j < size; j++) {
      Complex z = points.get(j);
      Complex value = samples.exact.get(j);
      if (!(function.vanishesAtZero() && Scalars.isZero(z))) {
        double step = stepAt(j);
        Complex above = beside[0].get(j).subtract(value);
        Complex below = beside[1].get(j).subtract(value);
        slopes.set(j, above.subtract(below).divide(2 * step));
        Block block = blockOf(j, j);
        block.largestCurvature =
            Math.max(block.largestCurvature, above.add(below).abs() / (step * step));
      }
      double ofArgument = 2 * Scalars.EPSILON * z.abs() * slopes.get(j).abs();
      errorOfValues = Math.max(errorOfValues, Scalars.distance(fitted.get(j), value) + ofArgument);
    }
    return slopes;
  }

  private Coefficients beside(double side, double logScale) {
    List<Complex> moved = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      moved.add(points.get(j).add(side * stepAt(j)));
    }
    return function.values(moved, logScale);
  }

  /** The step that the arguments really take, after their rounding. */
  private double stepAt(int j) {
    double modulus = Math.abs(points.get(j).getReal());
    return (modulus + STEP * blockOf(j, j).noise) - modulus;
  }

  /** Returns L .* G. */
  private DenseMatrix correction(Coefficients values, Coefficients slopes) {
    DenseMatrix product =
        DenseMatrix.zeros(size, eigen.remainder.isComplex() || !function.isReal());
    for (int j = 0; j < size; j++) {
      Vec g = eigen.remainder.column(j);
      Vec column = product.column(j);
      for (int i = 0; i < size; i++) {
        double gap = eigen.values[i] - eigen.values[j];
        Block block = blockOf(i, j);
        boolean close = Math.abs(gap) < STEP * block.noise;
        // A slope over a fine step has too few digits for the coarse part of G.
        int a = block.equals(blockOf(i, i)) ? i : j;
        int b = block.equals(blockOf(j, j)) ? j : i;
        double re = close ? (slopes.re[a] + slopes.re[b]) / 2 : (values.re[i] - values.re[j]) / gap;
        double im = close ? (slopes.im[a] + slopes.im[b]) / 2 : (values.im[i] - values.im[j]) / gap;
        block.largestSlope = Math.max(block.largestSlope, Math.abs(re) + Math.abs(im));
        double gIm = g.isComplex() ? g.part(1)[i] : 0;
        column.re()[i] = re * g.re()[i] - im * gIm;
        if (column.isComplex()) {
          column.part(1)[i] = re * gIm + im * g.re()[i];
        }
      }
    }
    return product;
  }
}
