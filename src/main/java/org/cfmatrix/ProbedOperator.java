package org.cfmatrix;

import org.apache.commons.numbers.core.Sum;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;

/** A caller's operator, with what three products show of it: size, symmetry and rounding. */
final class ProbedOperator implements Operator {
  /** Linearity is tested on x + WEIGHT y. */
  private static final double WEIGHT = 0.7;

  /** A larger relative defect in that test is not taken for rounding. */
  private static final double NONLINEAR = 1e-3;

  private final LinearOperator operator;
  private final int size;
  private final boolean real;
  private final boolean transposed;
  private final int exponent;
  private final boolean hermitian;
  private final boolean turned;
  private final double norm;
  private final double noise;

  /** With mayTurn, a skew-Hermitian operator is divided by i, which makes it Hermitian. */
  ProbedOperator(LinearOperator operator, boolean mayTurn) {
    this.operator = operator;
    size = operator.size();
    real = operator.isReal();
    transposed = false;
    Vec x = Vec.random(size, !real, 6);
    Vec y = Vec.random(size, !real, 7);
    Vec ax = x.zerosLike();
    Vec ay = x.zerosLike();
    Vec both = x.zerosLike();
    Vec sum = x.copy();
    sum.add(WEIGHT, 0, y);
    call(x, ax, false);
    call(y, ay, false);
    call(sum, both, false);
    double magnitude = Math.max(ax.norm(), ay.norm());
    both.add(-1, 0, ax);
    both.add(-WEIGHT, 0, ay);
    double defect = magnitude == 0 ? 0 : both.norm() / magnitude;
    if (!(defect < NONLINEAR)) {
      throw CFMatrixException.invalidInput(
          "A is not linear, or returns NaN or Inf. It must return the product A*x and no more.");
    }
    noise = Math.max(Scalars.EPSILON, defect);
    exponent = Analysis.scalingExponent(magnitude / x.norm());
    ax.scaleByPowerOfTwo(-exponent);
    ay.scaleByPowerOfTwo(-exponent);
    magnitude = Math.scalb(magnitude, -exponent);
    norm = magnitude / x.norm();
    double rounding = 8 * Math.min(noise, 1e-15) * magnitude;
    boolean selfAdjoint = asymmetry(x, ax, y, ay) <= rounding;
    // With the sign of one product changed, the same test is one for skew symmetry.
    ay.scale(-1);
    turned = mayTurn && !selfAdjoint && asymmetry(x, ax, y, ay) <= rounding;
    hermitian = selfAdjoint || turned;
  }

  private ProbedOperator(ProbedOperator other) {
    operator = other.operator;
    size = other.size;
    real = other.real;
    transposed = !other.transposed;
    exponent = other.exponent;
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
      for (int i = 0; i < x.size(); i++) {
        re.addProduct(y.part(p)[i], ax.part(p)[i]).addProduct(-ay.part(p)[i], x.part(p)[i]);
        if (x.isComplex()) {
          double sign = 1 - 2 * p;
          im.addProduct(sign * y.part(p)[i], ax.part(1 - p)[i]);
          im.addProduct(-sign * ay.part(p)[i], x.part(1 - p)[i]);
        }
      }
    }
    return Scalars.abs(re.getAsDouble(), im.getAsDouble());
  }

  /** This operator is the caller's divided by 2 to this power. */
  int exponent() {
    return exponent;
  }

  /** Whether this operator is also the caller's divided by i. */
  boolean isTurned() {
    return turned;
  }

  ProbedOperator transpose() {
    if (!hermitian && !operator.hasAdjoint()) {
      throw CFMatrixException.invalidInput(
          "A gives no products with its transpose. Pass a matrix, or the form A(flag, X).");
    }
    return hermitian && isReal() ? this : new ProbedOperator(this);
  }

  @Override
  public void multiply(Vec x, Vec y, Team team) {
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

  private void call(Vec x, Vec y, boolean adjoint) {
    for (int p = 0; p < (real ? x.partCount() : 1); p++) {
      double[] xImaginary = real ? null : x.im();
      double[] yImaginary = real ? null : y.im();
      if (adjoint) {
        operator.multiplyAdjoint(x.part(p), xImaginary, y.part(p), yImaginary);
      } else {
        operator.multiply(x.part(p), xImaginary, y.part(p), yImaginary);
      }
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
