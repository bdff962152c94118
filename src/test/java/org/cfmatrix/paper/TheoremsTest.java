package org.cfmatrix.paper;

import static org.cfmatrix.testing.Dense.assertClose;
import static org.cfmatrix.testing.Dense.real;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrix;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Fraction;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.PartialFractions;
import org.cfmatrix.Result;
import org.cfmatrix.testing.Dense;
import org.cfmatrix.testing.Toeplitz;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

/**
 * The theorems of Frommer, Kahl and Tsolakis, "Matrix functions via linear systems built from
 * continued fractions", on random fractions and matrices. Each repetition is its own seed.
 */
class TheoremsTest {
  private static final int SEEDS = 20;
  private static final int SIZE = 4;
  private static final double TOLERANCE = 1e-9;

  private final Random random = new Random(0);
  private boolean complex;

  @BeforeEach
  void seed(RepetitionInfo repetition) {
    random.setSeed(0x9e3779b97f4a7c15L * repetition.getCurrentRepetition());
    complex = repetition.getCurrentRepetition() % 2 == 0;
  }

  private Complex[][] polynomials(int count, int degree) {
    Complex[][] polynomials = new Complex[count][degree + 1];
    for (Complex[] p : polynomials) {
      for (int j = 0; j <= degree; j++) {
        p[j] = Dense.number(complex, random);
      }
    }
    return polynomials;
  }

  private Fraction fraction(int degree) {
    int n = 1 + random.nextInt(5);
    return Fraction.of(polynomials(n + 1, degree), polynomials(n, degree));
  }

  private Dense matrix() {
    return Dense.random(SIZE, SIZE, complex, random).times(real(0.5));
  }

  private Dense vector() {
    return Dense.random(SIZE, 1, complex, random);
  }

  private static Dense assemble(CFMatrix t, Dense a) {
    return Dense.of(t.assembleParts(a.toMatrix(), null));
  }

  private static Dense at(CFMatrix t, Complex z) {
    return assemble(t, Dense.identity(1).times(z));
  }

  /** Returns g(A) from the forward recurrence, which inverts none of the tails. */
  private static Dense value(Fraction g, Dense a) {
    Dense one = Dense.identity(a.rows());
    Dense[] p = {one, a.polynomial(g.denominators()[0])};
    Dense[] q = {one.times(Complex.ZERO), one};
    for (int i = 1; i <= g.length(); i++) {
      Dense b = a.polynomial(g.denominators()[i]);
      Dense c = a.polynomial(g.numerators()[i - 1]);
      p = new Dense[] {p[1], b.times(p[1]).plus(c.times(p[0]))};
      q = new Dense[] {q[1], b.times(q[1]).plus(c.times(q[0]))};
    }
    return q[1].solve(p[1]);
  }

  private void assertFirstBlock(Fraction g, Dense a) {
    Dense v = vector();
    Dense ga = value(g, a);
    assertClose(
        value(g.inverse(), a).times(v),
        assemble(CFMatrix.of(g.inverse()), a).firstBlock(v),
        TOLERANCE);
    assertClose(ga.times(v), assemble(CFMatrix.of(g), a).firstBlock(v), TOLERANCE);
    assertClose(ga.times(v), assemble(CFMatrix.of(g).linear(), a).firstBlock(v), TOLERANCE);
    Options direct = Options.defaults().withMethod(Method.DIRECT);
    Result result =
        CFMatrixFunction.solve(a.toMatrix(), v.toColumns(), MatrixFunction.of(g), direct);
    assertClose(ga.times(v), Dense.of(result.value()), TOLERANCE);
  }

  @RepeatedTest(SEEDS)
  void firstEntryOfTheInverseIsOneOverTheApproximant() {
    Fraction g = Fraction.ofFactors(polynomials(7, 2), polynomials(6, 1), polynomials(6, 2));
    Complex z = Dense.number(true, random);
    Dense whole = at(CFMatrix.of(g.inverse()), z);
    for (int n = 0; n <= g.length(); n++) {
      Complex approximant = value(g.approximant(n), Dense.identity(1).times(z)).get(0, 0);
      assertClose(approximant, g.approximant(n).value(z), TOLERANCE);
      // Lengthening only appends rows and columns.
      Dense entry = whole.block(n + 1, n + 1).firstBlock(Dense.identity(1));
      assertClose(Complex.ONE.divide(approximant), entry.get(0, 0), TOLERANCE);
    }
  }

  @RepeatedTest(SEEDS)
  void transformationsKeepTheApproximants() {
    Fraction g = Fraction.of(polynomials(7, 1), polynomials(6, 2));
    Fraction expanded = g.equivalent(polynomials(1, 5)[0]);
    Complex z = Dense.number(true, random);
    for (int n = 0; n <= 6; n++) {
      Complex value = g.approximant(n).value(z);
      assertClose(value, expanded.approximant(n).value(z), TOLERANCE);
      assertClose(value, g.approximant(n).contracted().value(z), TOLERANCE);
      if (n % 2 == 0) {
        assertClose(value, g.contracted().approximant(n / 2).value(z), TOLERANCE);
      }
    }
  }

  @RepeatedTest(SEEDS)
  void matrixIsTheSumOfKroneckerProducts() {
    CFMatrix t = CFMatrix.of(fraction(3));
    Dense a = matrix();
    Dense power = Dense.identity(SIZE);
    Dense sum = Dense.of(t.coefficient(0)).kron(power);
    for (int j = 1; j <= 3; j++) {
      power = power.times(a);
      sum = sum.plus(Dense.of(t.coefficient(j)).kron(power));
    }
    assertClose(sum, assemble(t, a), 1e-14);
  }

  @RepeatedTest(SEEDS)
  void firstBlockIsTheRationalFunction() {
    assertFirstBlock(fraction(1 + random.nextInt(3)), matrix());
  }

  @RepeatedTest(SEEDS)
  void firstBlockIsRightForDefectiveMatrices() {
    Complex[] bands = {Dense.number(complex, random), Complex.ONE};
    Dense jordan = Dense.of(SIZE, SIZE, (i, j) -> j < i || j > i + 1 ? Complex.ZERO : bands[j - i]);
    Dense basis = matrix().plus(Dense.identity(SIZE).times(real(3)));
    assertFirstBlock(fraction(1), basis.solve(jordan.times(basis)));
  }

  @RepeatedTest(SEEDS)
  void firstBlockIsRightForSingularSchurComplements() {
    Dense full = matrix();
    Dense a = Dense.of(SIZE, SIZE, (i, j) -> j < i ? Complex.ZERO : full.get(i, j));
    Complex[][] last = {{a.get(1, 1).negate(), Complex.ONE}};
    assertFirstBlock(fraction(1).lengthened(last, polynomials(1, 1)), a);
  }

  /** T(A) (u x w) = (T(lambda) u) x w for every u, so eigenvectors u give eigenvectors u x w. */
  @RepeatedTest(SEEDS)
  void eigenvectorsAreKroneckerProducts() {
    Toeplitz problem = new Toeplitz(SIZE, Dense.number(complex, random), real(1), real(1.5), 0);
    Complex lambda = problem.matrix.get(0, 0).add(2 * Math.cos(Math.PI / (SIZE + 1)));
    Dense w = problem.exact(z -> real(z.subtract(lambda).abs() < 1e-9 ? 1 : 0), vector());
    assertClose(w.times(lambda), problem.matrix.times(w), 1e-12);
    CFMatrix t = CFMatrix.of(fraction(2));
    Dense all = Dense.identity(t.blocks());
    assertClose(at(t, lambda).kron(w), assemble(t, problem.matrix).times(all.kron(w)), 1e-12);
  }

  @RepeatedTest(SEEDS)
  void symmetricFormKeepsTheValue() {
    Complex[][] c = polynomials(4, 0);
    c[2] = new Complex[] {Complex.ZERO, Complex.ZERO, c[2][0]};
    Fraction g = Fraction.of(polynomials(5, 1), c);
    Complex z = Dense.number(complex, random);
    Dense t = at(CFMatrix.of(g).symmetric(), z);
    assertClose(t, t.transpose(), 0);
    assertClose(g.value(z), t.firstBlock(Dense.identity(1)).get(0, 0), TOLERANCE);
  }

  @RepeatedTest(SEEDS)
  void systemIsTheSylvesterEquation() {
    CFMatrix t = CFMatrix.of(fraction(2)).linear();
    Dense a = matrix();
    Dense v = vector();
    Dense e1 = Dense.unit(t.blocks());
    Dense stacked = assemble(t, a).solve(e1.kron(v));
    Dense x = Dense.of(SIZE, t.blocks(), (i, j) -> stacked.get(j * SIZE + i, 0));
    Dense constant = x.times(Dense.of(t.coefficient(0)).transpose());
    Dense linear = a.times(x).times(Dense.of(t.coefficient(1)).transpose());
    assertClose(v.times(e1.transpose()), constant.plus(linear), TOLERANCE);
  }

  @RepeatedTest(SEEDS)
  void partialFractionsGiveTheSameFunction() {
    Fraction g = fraction(1 + random.nextInt(2));
    PartialFractions expansion = CFMatrix.of(g).partialFractions();
    Dense a = matrix();
    Dense sum = a.polynomial(expansion.polynomial());
    for (int i = 0; i < expansion.poles().length; i++) {
      Dense shifted = a.polynomial(expansion.poles()[i].negate(), Complex.ONE);
      Dense resolvent = shifted.solve(Dense.identity(SIZE));
      sum = sum.plus(resolvent.times(resolvent.polynomial(expansion.residues(i))));
    }
    assertClose(value(g, a), sum, TOLERANCE);
  }

  private static Dense split(Dense a, Method method) {
    return Dense.of(
        a.rows(),
        a.rows(),
        (i, j) -> i.equals(j) || (j < i && method != Method.JACOBI) ? a.get(i, j) : Complex.ZERO);
  }

  private static Dense propagator(Dense approximation, Dense matrix) {
    return Dense.identity(matrix.rows()).minus(approximation.solve(matrix));
  }

  /** Equal traces of all powers mean equal nonzero eigenvalues, with their multiplicities. */
  @RepeatedTest(SEEDS)
  void splittingHasTheSpectraOfTheShiftedSplittings() {
    Fraction simple = fraction(1);
    Fraction doublePole =
        Fraction.ofRatio(polynomials(1, 4)[0], new Complex[] {real(4), real(4), real(1)});
    Dense a = matrix();
    for (Fraction g : new Fraction[] {simple, doublePole}) {
      CFMatrix t = CFMatrix.of(g).linear();
      PartialFractions expansion = t.partialFractions();
      for (Method method : new Method[] {Method.JACOBI, Method.GAUSS_SEIDEL}) {
        List<Dense> shifted = new ArrayList<>();
        for (int i = 0; i < expansion.poles().length; i++) {
          Dense b = a.polynomial(expansion.poles()[i].negate(), Complex.ONE);
          for (int j = 0; j < expansion.residues(i).length; j++) {
            shifted.add(propagator(split(b, method), b));
          }
        }
        assertSameSpectrum(propagator(assemble(t, split(a, method)), assemble(t, a)), shifted);
      }
    }
  }

  private static void assertSameSpectrum(Dense whole, List<Dense> parts) {
    Dense power = whole;
    List<Dense> powers = new ArrayList<>(parts);
    for (int k = 1; k <= SIZE * parts.size(); k++) {
      Complex trace = Complex.ZERO;
      for (int i = 0; i < parts.size(); i++) {
        trace = trace.add(powers.get(i).trace());
        powers.set(i, powers.get(i).times(parts.get(i)));
      }
      assertEquals(0, trace.subtract(power.trace()).abs(), 1e-7 * power.norm(), "power " + k);
      power = power.times(whole);
    }
  }

  @RepeatedTest(SEEDS)
  void solversAreThoseSplittings() {
    Fraction g = Fraction.of(polynomials(4, 1), polynomials(3, 0)).inverse();
    Dense a = Dense.identity(SIZE).times(real(9)).plus(matrix());
    Dense v = vector();
    CFMatrix t = CFMatrix.of(g);
    Dense b = Dense.unit(t.blocks()).kron(v);
    for (Method method : new Method[] {Method.JACOBI, Method.GAUSS_SEIDEL}) {
      Options options = Options.defaults().withMethod(method).withMaxIterations(3);
      double[] history =
          CFMatrixFunction.solve(a.toMatrix(), v.toColumns(), MatrixFunction.of(g), options)
              .residuals();
      Dense residual = b;
      for (int sweep = 0; sweep < 3; sweep++) {
        residual =
            residual.minus(assemble(t, a).times(assemble(t, split(a, method)).solve(residual)));
        assertEquals(residual.norm() / b.norm(), history[sweep], 1e-8 * history[sweep]);
      }
    }
  }
}
