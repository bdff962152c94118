package org.cfmatrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.testing.Assembly;
import org.cfmatrix.testing.Counted;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Entries of f(A) on a pattern, against dense inverses and powers. */
class EntriesTest {
  static final MatrixFunction LORENTZIAN =
      MatrixFunction.elementwise(z -> Complex.ONE.divide(z.multiply(z).add(1)));

  private static final int SIDE = 11;
  private static final int SIZE = SIDE * SIDE;

  /** A grid whose edges are real or complex, and equal both ways or not. */
  private static Dense grid(boolean complex, boolean hermitian) {
    Random random = new Random(1);
    Dense edges =
        Dense.of(
            SIZE,
            SIZE,
            (i, j) ->
                j - i == 1 || j - i == SIDE
                    ? Dense.number(complex, random).multiply(0.3)
                    : Complex.ZERO);
    return edges
        .plus(edges.adjoint().times(Dense.real(hermitian ? 1 : -0.5)))
        .plus(Dense.identity(SIZE).times(Dense.real(3)));
  }

  private static SquareMatrix scattered() {
    Random random = new Random(2);
    return Dense.of(SIZE, SIZE, (i, j) -> Dense.real(j - i == 2 || random.nextInt(60) == 0 ? 1 : 0))
        .toMatrix();
  }

  static void assertEntries(Dense exact, Result result) {
    int[] rows = result.rowIndices();
    int[] columns = result.columnIndices();
    Samples.assertSolves(
        result,
        IntStream.range(0, rows.length)
            .mapToObj(e -> exact.get(rows[e], columns[e]))
            .toArray(Complex[]::new));
  }

  @ParameterizedTest
  @CsvSource({"false, true", "true, true", "false, false", "true, false"})
  void bothRoutesGiveAnyPattern(boolean complex, boolean hermitian) {
    Dense a = grid(complex, hermitian);
    Dense inverse = a.solve(Dense.identity(SIZE));
    for (Method method : new Method[] {Method.PFE, Method.KRYLOV}) {
      PreparedFunction f =
          CFMatrixFunction.prepare(
              a.toMatrix(), MatrixFunction.named("inv"), Options.defaults().withMethod(method));
      Result own = f.entries(a.toMatrix());
      assertEquals(method == Method.PFE, own.route().equals("selected-inversion"));
      assertEntries(inverse, own);
      assertEntries(inverse.adjoint(), f.adjoint().entries(scattered()));
    }
  }

  @Test
  void aRootWithAMassMatrix() {
    Dense root = grid(true, false);
    Dense mass = grid(false, true);
    SquareMatrix a = mass.times(root).times(root).toMatrix();
    Options options = Options.defaults().withMass(mass.toMatrix()).withMethod(Method.PFE);
    assertEntries(
        root,
        CFMatrixFunction.prepare(a, MatrixFunction.named("sqrt"), options)
            .entries(root.toMatrix()));
  }

  @Test
  void aTransposedPreparedMatrixIsItsOwnPattern() {
    Dense a = Dense.of(3, 3, (i, j) -> Dense.real(i > j ? 0 : 1 + i + 2 * j));
    PreparedMatrix p = CFMatrixFunction.prepare(a.toMatrix(), Options.defaults()).transpose();
    Result result =
        CFMatrixFunction.prepare(p, MatrixFunction.named("inv"), Options.defaults()).entries(p);
    assertArrayEquals(new int[] {0, 1, 2, 1, 2, 2}, result.rowIndices());
    assertEntries(a.transpose().solve(Dense.identity(3)), result);
  }

  @Test
  void theOwnPatternCostsAtMostTwiceTheDiagonal() {
    SquareMatrix a = Assembly.laplacian(60).matrix();
    MatrixFunction f = MatrixFunction.named("invsqrt");
    double diagonal = Counted.work(() -> Diagonals.diagonal(a, f, Options.defaults()));
    assertTrue(
        Counted.within(
                2 * diagonal, () -> CFMatrixFunction.prepare(a, f, Options.defaults()).entries(a))
            .converged());
  }

  /** Sparse, not Hermitian, and with several diagonal blocks. */
  static Dense general(int size, boolean complex) {
    Random random = new Random(4);
    return Dense.of(
        size,
        size,
        (i, j) ->
            i.equals(j)
                ? Dense.real(1.2 + random.nextDouble())
                : random.nextInt(size) < 4
                    ? Dense.number(complex, random).multiply(0.2)
                    : Complex.ZERO);
  }

  static Dense lorentzian(Dense a) {
    Dense identity = Dense.identity(a.rows());
    return identity.plus(a.times(a)).solve(identity);
  }

  @Test
  void aBlackBoxOfAGeneralMatrixTakesOneSchurForm() {
    Dense a = general(130, false);
    Dense exact = lorentzian(a);
    SquareMatrix matrix = a.toMatrix();
    assertEntries(
        exact,
        Counted.within(
            1e8,
            () ->
                CFMatrixFunction.prepare(matrix, LORENTZIAN, Options.defaults()).entries(matrix)));
    Samples.assertSolves(
        Counted.within(1e8, () -> Diagonals.diagonal(matrix, LORENTZIAN, Options.defaults())),
        IntStream.range(0, 130).mapToObj(i -> exact.get(i, i)).toArray(Complex[]::new));
  }

  /** The first row of the inverse falls by the smaller root of x^2 - 3x + 1 in each place. */
  @ParameterizedTest
  @CsvSource({"19", "39", "200"})
  void aDistantEntryOfTheInverseHasItsDigits(int column) {
    SquareMatrix a =
        Dense.of(300, 300, (i, j) -> Dense.real(i.equals(j) ? 3 : Math.abs(i - j) == 1 ? -1 : 0))
            .toMatrix();
    SquareMatrix place =
        Dense.of(300, 300, (i, j) -> Dense.real(i == 0 && j == column ? 1 : 0)).toMatrix();
    Samples.assertSolves(
        Counted.within(
            3e6,
            () ->
                CFMatrixFunction.prepare(a, MatrixFunction.named("inv"), Options.defaults())
                    .entries(place)),
        Samples.complex(Math.pow((3 - Math.sqrt(5)) / 2, column + 1)));
  }

  @Test
  void aDistantEntryOfTheExponentialHasItsDigits() {
    SquareMatrix a = Dense.of(300, 300, (i, j) -> Dense.real(j - i == 1 ? 1 : 0)).toMatrix();
    SquareMatrix place =
        Dense.of(300, 300, (i, j) -> Dense.real(i == 0 && j == 40 ? 1 : 0)).toMatrix();
    Samples.assertSolves(
        CFMatrixFunction.prepare(a, MatrixFunction.exp(1), Options.defaults()).entries(place),
        Samples.complex(
            IntStream.rangeClosed(1, 40).mapToDouble(k -> 1.0 / k).reduce(1, (x, y) -> x * y)));
  }
}
