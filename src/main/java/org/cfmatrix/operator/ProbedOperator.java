package org.cfmatrix.operator;

import java.util.Arrays;
import org.apache.commons.numbers.core.Sum;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** A caller's operator, with what three products show of it: size, symmetry and rounding. */
public final class ProbedOperator implements Operator {
  /** The caller's product y = A x, or y = A' x, for vectors that are complex if A is. */
  @FunctionalInterface
  public interface Product {
    void multiply(Vec x, Vec y, boolean adjoint);
  }

  /** The vectors that the constructor holds at once. */
  private static final int VECTORS = 8;

  /** Between rows of very different sizes, symmetry is tested to this share of their own. */
  private static final double SCALED_ASYMMETRY = 1e-10;

  /** So many terms are added plainly, in four chains. */
  private static final int SHORT_SUM = 8;

  /** Linearity is tested on x + WEIGHT y. */
  private static final double WEIGHT = 0.7;

  /** A larger relative defect in that test is not taken for rounding. */
  private static final double NONLINEAR = 1e-3;

  /** Products with more noise than this are not those of a matrix of doubles. */
  private static final double ROUNDING = 1e-14;

  /** A fuller matrix is of no use to a sparse factorisation. */
  private static final double MOST_ENTRIES = 2e6;

  /**
   * Smaller products would lose digits, so the caller gets vectors that are 2^BOOST times larger.
   */
  private static final double NEARLY_SUBNORMAL = 1e-270;

  private static final int BOOST = 200;

  /** Larger products may overflow in a norm, so the vectors are 2^DAMPING times smaller. */
  private static final double NEARLY_INFINITE = 1e305;

  private static final int DAMPING = 32;

  private final Product product;
  private final boolean hasAdjoint;
  private final int size;
  private final boolean real;
  private final boolean transposed;
  private final int exponent;
  private final boolean hermitian;
  private final boolean turned;
  private final double norm;
  private final double noise;
  private int boost;
  private int probes;
  private @Nullable Boolean tinyEntries;

  /** With mayTurn, a skew-Hermitian operator is divided by i, which makes it Hermitian. */
  public ProbedOperator(
      int size, boolean real, boolean hasAdjoint, Product product, boolean mayTurn) {
    this.size = size;
    this.real = real;
    this.hasAdjoint = hasAdjoint;
    this.product = product;
    transposed = false;
    requireRoom(size, real);
    Vec x = Vec.random(size, !real, 6);
    Vec y = Vec.random(size, !real, 7);
    Vec ax = x.zerosLike();
    Vec ay = x.zerosLike();
    Vec both = x.zerosLike();
    Vec sum = x.copy();
    sum.add(WEIGHT, 0, y);
    call(x, ax, false);
    probes = 3;
    double first = ax.norm();
    if (first != 0 && !(first >= NEARLY_SUBNORMAL && first < NEARLY_INFINITE)) {
      boost = first < 1 ? BOOST : -DAMPING;
      call(x, ax, false);
      probes++;
    }
    call(y, ay, false);
    call(sum, both, false);
    double magnitude = Math.max(ax.norm(), ay.norm());
    both.add(-1, 0, ax);
    both.add(-WEIGHT, 0, ay);
    double defect = magnitude == 0 ? 0 : both.norm() / magnitude;
    if (!(defect < NONLINEAR)) {
      throw CFMatrixException.invalidInput(
          "A is not linear, or returns NaN or Inf. It must return the product A*x and no more."
              + " A finite difference needs a smaller step.");
    }
    noise = Math.max(Scalars.EPSILON, defect);
    exponent =
        Math.max(
            boost - 1023, Math.min(boost + 1023, Scalars.scalingExponent(magnitude / x.norm())));
    ax.scaleByPowerOfTwo(-exponent);
    ay.scaleByPowerOfTwo(-exponent);
    magnitude = Math.scalb(magnitude, -exponent);
    norm = magnitude / x.norm();
    double rounding = 8 * Math.min(noise, 1e-15) * magnitude;
    boolean selfAdjoint = asymmetry(x, ax, y, ay) <= rounding;
    // With the sign of one product changed, the same test is one for skew symmetry.
    ay.scale(-1);
    boolean skew = mayTurn && !selfAdjoint && asymmetry(x, ax, y, ay) <= rounding;
    hermitian = (selfAdjoint || skew) && holdsInSmallRows(x, ax, y, ay, skew);
    turned = skew && hermitian;
  }

  /** Throws unless the heap can hold the vectors that probe an operator of this size. */
  public static void requireRoom(int size, boolean real) {
    Heap.require((real ? 8.0 : 16.0) * VECTORS * size, "A matrix-free A of size " + size);
  }

  /**
   * The rounding of large rows hides any asymmetry of much smaller ones. Where the products show
   * such rows, the test is repeated with all scaled to one size. Overwrites the vectors.
   */
  private boolean holdsInSmallRows(Vec x, Vec ax, Vec y, Vec ay, boolean skew) {
    double[] rows = new double[size];
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int i = 0; i < size; i++) {
      rows[i] = Math.max(ax.modulus(i), ay.modulus(i));
      least = rows[i] > 0 ? Math.min(least, rows[i]) : least;
      most = Math.max(most, rows[i]);
    }
    // By chance, one row in n looks smaller than it is by the root of n.
    if (!Grading.isWide(least * Math.sqrt(size), most)) {
      return true;
    }
    double largest = most;
    Arrays.setAll(rows, i -> rows[i] > 0 ? Math.sqrt(largest) / Math.sqrt(rows[i]) : 1);
    x.scale(rows);
    y.scale(rows);
    call(x, ax, false);
    call(y, ay, false);
    probes += 2;
    ay.scale(skew ? -1 : 1);
    double asymmetry = asymmetry(x, ax, y, ay);
    ax.scale(rows);
    return !(asymmetry > SCALED_ASYMMETRY * ax.norm());
  }

  /** The products that the constructor took. */
  public int probes() {
    return probes;
  }

  /** Whether a search by products finds entries far below the others. The answer is kept. */
  public synchronized boolean hasTinyEntries(Work work) {
    if (tinyEntries == null) {
      tinyEntries = TinyEntries.existIn(this, work);
    }
    return tinyEntries;
  }

  private ProbedOperator(ProbedOperator other) {
    product = other.product;
    hasAdjoint = other.hasAdjoint;
    size = other.size;
    real = other.real;
    transposed = !other.transposed;
    exponent = other.exponent;
    boost = other.boost;
    hermitian = other.hermitian;
    turned = other.turned;
    norm = other.norm;
    noise = other.noise;
  }

  /** |y'Ax - (Ay)'x|, summed so accurately that only the products' own rounding remains. */
  private static double asymmetry(Vec x, Vec ax, Vec y, Vec ay) {
    Sum re = Sum.create();
    Sum im = Sum.create();
    for (int p = 0; p < x.partCount(); p++) {
      addDifferences(re, 1, y.part(p), ax.part(p), ay.part(p), x.part(p));
      if (x.isComplex()) {
        addDifferences(im, 1 - 2 * p, y.part(p), ax.part(1 - p), ay.part(p), x.part(1 - p));
      }
    }
    return Scalars.abs(re.getAsDouble(), im.getAsDouble());
  }

  /** Adds sign (a'b - c'd). The rounding of a short sum is about that of its terms. */
  private static void addDifferences(
      Sum sum, double sign, double[] a, double[] b, double[] c, double[] d) {
    for (int from = 0; from < a.length; from += SHORT_SUM) {
      int to = Math.min(a.length, from + SHORT_SUM);
      sum.add(sign * (Kernels.dot(a, b, from, to) - Kernels.dot(c, d, from, to)));
    }
  }

  /** This operator is the caller's divided by 2 to this power. */
  public int exponent() {
    return exponent - boost;
  }

  /** Whether this operator is also the caller's divided by i. */
  public boolean isTurned() {
    return turned;
  }

  public ProbedOperator transpose() {
    if (!hermitian && !hasAdjoint) {
      throw CFMatrixException.invalidInput(
          "A gives no products with its transpose. Pass a matrix, or the form A(flag, X).");
    }
    return hermitian && isReal() ? this : new ProbedOperator(this);
  }

  @Override
  public void multiply(Vec x, Vec y, Work work) {
    work.countProducts(1);
    work.spend(cost());
    call(transposed ? x.conjugate() : x, y, transposed && !hermitian);
    for (int i = 0; turned && i < size; i++) {
      double re = y.part(0)[i];
      y.part(0)[i] = y.part(1)[i];
      y.part(1)[i] = -re;
    }
    if (transposed && y.isComplex()) {
      Kernels.scale(-1, y.part(1), y.part(1), 0, size);
    }
    y.scaleByPowerOfTwo(-exponent);
  }

  /** Whether the products have more errors than their rounding. */
  public boolean isNoisy() {
    return noise > ROUNDING;
  }

  /** The matrix by columns, at one product each; null if they are inexact or too full. */
  public @Nullable Compressed columns(Work work) {
    return isNoisy() ? null : columns(Math.min(MOST_ENTRIES, Heap.capacity() / 200), work);
  }

  private void call(Vec given, Vec y, boolean adjoint) {
    Vec x = boost == 0 ? given : given.copy();
    x.scaleByPowerOfTwo(boost);
    if (!real) {
      product.multiply(x, y, adjoint);
    }
    for (int p = 0; real && p < x.partCount(); p++) {
      product.multiply(Vec.wrap(x.part(p), null), Vec.wrap(y.part(p), null), adjoint);
    }
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public boolean isReal() {
    return real && !turned;
  }

  @Override
  public boolean isHermitian() {
    return hermitian;
  }

  /** A guess: a sparse product, and a call into the host. */
  @Override
  public double cost() {
    return 20.0 * size + 5e4;
  }

  @Override
  public double noise() {
    return noise;
  }

  @Override
  public double magnitudeOn(Vec x) {
    return norm;
  }
}
