package org.cfmatrix.sweep;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.LinearOperator;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;

/** Hands a case to the product through its public interface. */
final class Call {
  private Call() {}

  static Result solve(Case problem) {
    Stored stored = new Stored(problem.matrix, problem.hasAdjoint);
    SquareMatrix a = problem.matrixFree ? SquareMatrix.of(stored) : stored.explicit();
    Options options =
        Options.defaults().withTolerance(problem.tolerance).withMethod(problem.method);
    if (problem.shape.hasMass) {
      options = options.withMass(new Stored(problem.shape.mass, false).explicit());
    }
    Columns v = columns(problem);
    Complex[] times =
        Arrays.stream(problem.placement.times)
            .map(t -> Complex.ofCartesian(t.re.hi, t.im.hi))
            .toArray(Complex[]::new);
    if (problem.target == Target.PHIMV) {
      return CFMatrixFunction.phimv(a, v, times, options);
    }
    if (problem.target.family == Scalar.Family.EXP && (times.length > 1 || !problem.prepared)) {
      return CFMatrixFunction.expmv(a, v, times, options);
    }
    MatrixFunction f = function(problem, times[0]);
    return problem.prepared
        ? CFMatrixFunction.prepare(a, f, options).solve(v)
        : CFMatrixFunction.solve(a, v, f, options);
  }

  private static MatrixFunction function(Case problem, Complex time) {
    if (problem.target.family == Scalar.Family.EXP) {
      return MatrixFunction.exp(time);
    }
    if (problem.target == Target.POWER) {
      return MatrixFunction.power(problem.placement.parameter);
    }
    if (problem.target == Target.PHI) {
      return MatrixFunction.phi((int) problem.placement.parameter);
    }
    return MatrixFunction.named(Case.label(problem.target));
  }

  private static Columns columns(Case problem) {
    double[][] real = new double[problem.vectors.length][problem.matrix.size];
    double[][] imaginary = new double[real.length][problem.matrix.size];
    for (int j = 0; j < real.length; j++) {
      for (int i = 0; i < real[j].length; i++) {
        real[j][i] = Math.scalb(problem.vectors[j].get(i).re.hi, problem.exponents[j]);
        imaginary[j][i] = Math.scalb(problem.vectors[j].get(i).im.hi, problem.exponents[j]);
      }
    }
    return Columns.of(
        real, Arrays.stream(problem.vectors).allMatch(WideMatrix::isReal) ? null : imaginary);
  }

  /** Compressed columns, to be passed as they are or hidden behind their products. */
  private static final class Stored implements LinearOperator {
    private final int[] starts;
    private final int[] rows;
    private final double[] real;
    private final double[] imaginary;
    private final boolean isReal;
    private final boolean hasAdjoint;
    private int count;

    Stored(Entries entries, boolean hasAdjoint) {
      this.hasAdjoint = hasAdjoint;
      isReal = entries.isReal();
      starts = new int[entries.size + 1];
      rows = new int[entries.count()];
      real = new double[rows.length];
      imaginary = new double[rows.length];
      entries.forEach(this::append);
      Arrays.parallelPrefix(starts, Math::max);
    }

    private void append(int row, int column, Wide value) {
      rows[count] = row;
      real[count] = value.re.hi;
      imaginary[count] = value.im.hi;
      count++;
      starts[column + 1] = count;
    }

    SquareMatrix explicit() {
      return SquareMatrix.adoptColumns(size(), starts, rows, real, isReal ? null : imaginary);
    }

    @Override
    public int size() {
      return starts.length - 1;
    }

    @Override
    public boolean isReal() {
      return isReal;
    }

    @Override
    public boolean hasAdjoint() {
      return hasAdjoint;
    }

    @Override
    public void multiply(double[] xReal, double[] xImag, double[] yReal, double[] yImag) {
      product(false, xReal, xImag, yReal, yImag);
    }

    @Override
    public void multiplyAdjoint(double[] xReal, double[] xImag, double[] yReal, double[] yImag) {
      if (!hasAdjoint) {
        throw new UnsupportedOperationException("This operator declared no adjoint.");
      }
      product(true, xReal, xImag, yReal, yImag);
    }

    private void product(
        boolean adjoint, double[] xReal, double[] xImag, double[] yReal, double[] yImag) {
      Arrays.fill(yReal, 0);
      if (!isReal) {
        Arrays.fill(yImag, 0);
      }
      for (int column = 0; column < size(); column++) {
        for (int k = starts[column]; k < starts[column + 1]; k++) {
          int from = adjoint ? rows[k] : column;
          int to = adjoint ? column : rows[k];
          yReal[to] += real[k] * xReal[from];
          if (!isReal) {
            double im = adjoint ? -imaginary[k] : imaginary[k];
            yReal[to] -= im * xImag[from];
            yImag[to] += real[k] * xImag[from] + im * xReal[from];
          }
        }
      }
    }
  }
}
