package org.cfmatrix.precise;

import org.cfmatrix.dense.Kernels;

/** Plain doubles. */
final class Doubles extends Numbers {
  static final int BITS = 53;

  private final double[] values;

  Doubles(int length) {
    values = new double[length];
  }

  @Override
  int bits() {
    return BITS;
  }

  @Override
  Numbers zeros(int length) {
    return new Doubles(length);
  }

  @Override
  double get(int i) {
    return values[i];
  }

  @Override
  int exponent(int i) {
    return exponentOf(values[i]);
  }

  @Override
  void set(int i, double value) {
    values[i] = value;
  }

  @Override
  void copy(int i, Numbers x, int j) {
    values[i] = ((Doubles) x).values[j];
  }

  @Override
  void addMultiple(Numbers factors, int k, Numbers x) {
    double factor = factors.get(k);
    if (factor != 0) {
      Kernels.add(factor, ((Doubles) x).values, values, 0, values.length);
    }
  }

  @Override
  Numbers reciprocal(int i) {
    return constant(1 / values[i]);
  }
}
