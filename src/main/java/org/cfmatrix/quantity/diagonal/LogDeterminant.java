package org.cfmatrix.quantity.diagonal;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.dense.Signs;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.factor.Determinant;
import org.cfmatrix.factor.PreciseElimination;
import org.cfmatrix.factor.SelectedInverse;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.FactoredSolver;
import org.cfmatrix.shifted.ShiftedMatrix;
import org.cfmatrix.sparse.Compressed;

/** The determinant of a stored matrix from one factorisation, with the error of its logarithm. */
final class LogDeterminant {
  private static final int MOST_SWEEPS = 30;

  /** See {@link Signs#PROBES}. */
  private static final double MARGIN = 4;

  /** With this relative error of the determinant, its first order tells nothing: it may be zero. */
  private static final double SINGULAR = 0.5;

  /** Random vectors that show a smaller error have not just missed a null vector. */
  private static final double CLEAR = 1e-3;

  /** The diagonal blocks, with rows and columns scaled by powers of two. */
  final MatrixPair pair;

  /** The determinant is 2^exponent times theirs. */
  private long exponent;

  /** The error of the logarithm of the last determinant. */
  private double error;

  LogDeterminant(SparseMatrix matrix) {
    SparseMatrix blocks =
        matrix.isHermitian() ? matrix : new DiagonalBlocks(new MatrixPair(matrix, null)).of(matrix);
    pair = new MatrixPair(SparseMatrix.ofRows(equilibrated(blocks.rows)), null);
  }

  /** Ruiz's iteration on the exponents, which is exact and keeps a matrix Hermitian. */
  private Compressed equilibrated(Compressed a) {
    Heap.require(3 * a.bytes() + 16.0 * a.size, "Scaling the matrix");
    int[][] shifts = new int[2][a.size];
    int[][] largest = new int[2][a.size];
    boolean changed = true;
    for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
      Interruption.check();
      Arrays.fill(largest[0], Integer.MIN_VALUE);
      Arrays.fill(largest[1], Integer.MIN_VALUE);
      for (int i = 0; i < a.size; i++) {
        for (int at = a.starts[i]; at < a.starts[i + 1]; at++) {
          int j = a.indices[at];
          double entry = Math.max(Math.abs(a.re[at]), Math.abs(a.imaginary(at)));
          int twos =
              entry == 0
                  ? Integer.MIN_VALUE
                  : Math.getExponent(entry) - shifts[0][i] - shifts[1][j];
          largest[0][i] = Math.max(largest[0][i], twos);
          largest[1][j] = Math.max(largest[1][j], twos);
        }
      }
      changed = false;
      for (int side = 0; side < 2; side++) {
        for (int i = 0; i < a.size; i++) {
          int half = largest[side][i] == Integer.MIN_VALUE ? 0 : largest[side][i] / 2;
          shifts[side][i] += half;
          exponent += half;
          changed |= half != 0;
        }
      }
    }
    Compressed scaled = a.times(Complex.ONE);
    for (int i = 0; i < a.size; i++) {
      for (int at = a.starts[i]; at < a.starts[i + 1]; at++) {
        int twos = -shifts[0][i] - shifts[1][a.indices[at]];
        scaled.re[at] = Math.scalb(scaled.re[at], twos);
        if (scaled.im != null) {
          scaled.im[at] = Math.scalb(scaled.im[at], twos);
        }
      }
    }
    return scaled;
  }

  /**
   * Throws if the matrix, which has this name, is singular to working precision.
   *
   * @param goal the error that the logarithm of a determinant may have
   */
  Determinant determinant(String name, ToDoubleFunction<Determinant> goal, Work work) {
    FactoredSolver solver = FactoredSolver.of(new ShiftedMatrix(pair, 0, -1), work);
    if (solver == null) {
      throw singular(name);
    }
    work.iterate();
    Determinant value = solver.determinant();
    value.multiplyByPowerOfTwo(exponent);
    double allowed = goal.applyAsDouble(value);
    error = measuredError(solver, work);
    if (!(error <= Math.min(CLEAR, allowed))) {
      double bound = componentwiseError(solver, work);
      if (!(bound < SINGULAR || error < 10 * CLEAR)) {
        throw singular(name);
      }
      error = bound < error || Double.isNaN(error) ? bound : error;
    }
    if (error > allowed
        && DiagonalCosts.preciseElimination(pair, work.threads) <= DiagonalCosts.LIMIT) {
      value = solver.preciseDeterminant(pair.matrix.rows);
      value.multiplyByPowerOfTwo(exponent);
      error *= PreciseElimination.GAIN;
      work.iterate();
    }
    error += Scalars.EPSILON * Math.sqrt(pair.size());
    return value;
  }

  double error() {
    return error;
  }

  /** The value with its phase in (-pi, pi], and an error that counts against 1 at least. */
  static Solution of(Complex value, double error) {
    double phase = Math.IEEEremainder(value.getImaginary(), 2 * Math.PI);
    Vec y =
        Vec.wrap(
            new double[] {value.getReal()},
            phase == 0 ? null : new double[] {phase == -Math.PI ? Math.PI : phase});
    return new Solution(y, Math.max(1, y.norm()), 0, error, 0, 0, Obstacle.ROUNDING);
  }

  /** For the factors F of A, the error is the trace of G = inv(F) A - I, to first order. */
  private double measuredError(FactoredSolver solver, Work work) {
    double form = 0;
    double squares = 0;
    for (Vec probe : Signs.probes(pair.size())) {
      Vec v = probe.as(!pair.isReal());
      Vec x = v.zerosLike();
      pair.matrix.multiplyAccurately(v, x, work);
      solver.solve(x, x, 0, work);
      x.add(-1, 0, v);
      form += Signs.form(probe, x).abs() / Signs.PROBES;
      squares += Math.pow(x.norm(), 2) / Signs.PROBES;
    }
    return form + MARGIN * Math.sqrt(squares);
  }

  /**
   * What rounding each entry of A would change, plus the diagonal of G. It costs a selected
   * inversion, but unlike the norm of G it does not grow as A departs from normal.
   */
  private double componentwiseError(FactoredSolver solver, Work work) {
    Compressed a = pair.matrix.rows.timesAndShifted(Complex.ONE, Complex.ZERO);
    Vec inverse = solver.selectedInverse(work);
    double condition = 0;
    for (int at = 0; at < a.entries(); at++) {
      condition += inverse.modulus(at) * Scalars.abs(a.re[at], a.imaginary(at));
    }
    Vec g = SelectedInverse.diagonalOfProduct(inverse, a);
    Arrays.setAll(g.re(), i -> g.re()[i] - 1);
    return Scalars.EPSILON * condition
        + 2 * IntStream.range(0, a.size).mapToDouble(g::modulus).sum();
  }

  private static CFMatrixException singular(String name) {
    return new CFMatrixException(
        CFMatrixException.Kind.DOMAIN,
        name
            + " is singular to working precision, so its determinant has no logarithm. Shift "
            + name
            + ", or remove its null space, as by deleting a row and a column of a Laplacian."
            + (name.equals("A") ? " 'NullSpace', 'ignore' leaves the zero eigenvalues out." : ""));
  }
}
