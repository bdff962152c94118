package org.cfmatrix.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.BiFunction;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.Matrix;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Columns;
import org.cfmatrix.SquareMatrix;

/** Small dense complex matrices in the plainest arithmetic, as the truth for tests. */
public final class Dense {
  private final Complex[][] entries;

  private Dense(Complex[][] entries) {
    this.entries = entries;
  }

  public static Dense of(int rows, int columns, BiFunction<Integer, Integer, Complex> entry) {
    Complex[][] entries = new Complex[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        entries[i][j] = entry.apply(i, j);
      }
    }
    return new Dense(entries);
  }

  /** From the real and the imaginary part. */
  public static Dense of(Matrix[] parts) {
    int size = parts[0].numRows();
    return of(size, size, (i, j) -> Complex.ofCartesian(parts[0].get(i, j), parts[1].get(i, j)));
  }

  public static Dense of(Columns v) {
    return of(v.rows(), v.count(), (i, j) -> Complex.ofCartesian(v.real(j)[i], v.imaginary(j)[i]));
  }

  public static Dense identity(int size) {
    return of(size, size, (i, j) -> i.equals(j) ? Complex.ONE : Complex.ZERO);
  }

  public static Dense unit(int size) {
    return identity(size).block(size, 1);
  }

  public static Dense random(int rows, int columns, boolean complex, Random random) {
    return of(rows, columns, (i, j) -> number(complex, random));
  }

  public static Complex number(boolean complex, Random random) {
    return Complex.ofCartesian(random.nextGaussian(), complex ? random.nextGaussian() : 0);
  }

  public static Complex real(double x) {
    return Complex.ofCartesian(x, 0);
  }

  public static void assertClose(Complex expected, Complex actual, double tolerance) {
    assertTrue(
        actual.subtract(expected).abs() <= tolerance * expected.abs(),
        () -> "expected " + expected + " but was " + actual);
  }

  public static void assertClose(Dense expected, Dense actual, double tolerance) {
    double error = actual.errorAgainst(expected);
    assertTrue(error <= tolerance, () -> "relative error " + error);
  }

  /** The relative 2-norm error of a real vector. */
  public static double error(double[] expected, double[] actual) {
    double error = 0;
    double norm = 0;
    for (int i = 0; i < expected.length; i++) {
      error = Math.hypot(error, actual[i] - expected[i]);
      norm = Math.hypot(norm, expected[i]);
    }
    return error / norm;
  }

  public double errorAgainst(Dense expected) {
    assertTrue(rows() == expected.rows() && columns() == expected.columns(), "sizes differ");
    return minus(expected).norm() / expected.norm();
  }

  public int rows() {
    return entries.length;
  }

  public int columns() {
    return entries[0].length;
  }

  public Complex get(int row, int column) {
    return entries[row][column];
  }

  /** The top left corner. */
  public Dense block(int rows, int columns) {
    return of(rows, columns, this::get);
  }

  public Dense transpose() {
    return of(columns(), rows(), (i, j) -> get(j, i));
  }

  public Dense adjoint() {
    return of(columns(), rows(), (i, j) -> get(j, i).conj());
  }

  public Dense plus(Dense other) {
    return of(rows(), columns(), (i, j) -> get(i, j).add(other.get(i, j)));
  }

  public Dense minus(Dense other) {
    return plus(other.times(real(-1)));
  }

  public Dense times(Complex factor) {
    return of(rows(), columns(), (i, j) -> get(i, j).multiply(factor));
  }

  public Dense times(Dense other) {
    return of(
        rows(),
        other.columns(),
        (i, j) -> {
          Complex sum = Complex.ZERO;
          for (int k = 0; k < columns(); k++) {
            sum = sum.add(get(i, k).multiply(other.get(k, j)));
          }
          return sum;
        });
  }

  public Complex[] times(Complex[] x) {
    Dense product = times(of(x.length, 1, (i, j) -> x[i]));
    return product.transpose().entries[0];
  }

  public Dense kron(Dense other) {
    int m = other.rows();
    int n = other.columns();
    return of(
        rows() * m, columns() * n, (i, j) -> get(i / m, j / n).multiply(other.get(i % m, j % n)));
  }

  /** The polynomial with these ascending coefficients, at this matrix. */
  public Dense polynomial(Complex... coefficients) {
    Dense sum = times(Complex.ZERO);
    for (int j = coefficients.length - 1; j >= 0; j--) {
      sum = sum.times(this).plus(identity(rows()).times(coefficients[j]));
    }
    return sum;
  }

  /** Gauss-Jordan elimination with row pivoting. */
  public Dense solve(Dense b) {
    int n = rows();
    Complex[][] a = of(n, n + b.columns(), (i, j) -> j < n ? get(i, j) : b.get(i, j - n)).entries;
    for (int k = 0; k < n; k++) {
      for (int i = k + 1; i < n; i++) {
        if (a[i][k].abs() > a[k][k].abs()) {
          Complex[] row = a[i];
          a[i] = a[k];
          a[k] = row;
        }
      }
      for (int i = 0; i < n; i++) {
        Complex factor = a[i][k].divide(a[k][k]);
        for (int j = k; i != k && j < a[i].length; j++) {
          a[i][j] = a[i][j].subtract(factor.multiply(a[k][j]));
        }
      }
    }
    return of(n, b.columns(), (i, j) -> a[i][n + j].divide(a[i][i]));
  }

  /** The first block of the solution for the right-hand side [v; 0; ...; 0]. */
  public Dense firstBlock(Dense v) {
    return solve(unit(rows() / v.rows()).kron(v)).block(v.rows(), v.columns());
  }

  public Complex trace() {
    Complex sum = Complex.ZERO;
    for (int i = 0; i < rows(); i++) {
      sum = sum.add(get(i, i));
    }
    return sum;
  }

  public double norm() {
    double norm = 0;
    for (Complex[] row : entries) {
      for (Complex entry : row) {
        norm = Math.hypot(norm, entry.abs());
      }
    }
    return norm;
  }

  public SquareMatrix toMatrix() {
    return SquareMatrix.of(new DenseMatrix(part(false)), new DenseMatrix(part(true)));
  }

  public Columns toColumns() {
    boolean real = minus(adjoint().transpose()).norm() == 0;
    return Columns.of(transpose().part(false), real ? null : transpose().part(true));
  }

  private double[][] part(boolean imaginary) {
    double[][] part = new double[rows()][columns()];
    for (int i = 0; i < rows(); i++) {
      for (int j = 0; j < columns(); j++) {
        part[i][j] = imaginary ? get(i, j).getImaginary() : get(i, j).getReal();
      }
    }
    return part;
  }
}
