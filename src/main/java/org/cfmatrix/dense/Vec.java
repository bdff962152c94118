package org.cfmatrix.dense;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.runtime.ShortRanges;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/** A long mutable vector: one array if it is real, two if it is complex. */
public final class Vec {
  private final double[][] parts;

  private Vec(double[]... parts) {
    this.parts = parts;
  }

  public static Vec zeros(int size, boolean complex) {
    return complex ? new Vec(new double[size], new double[size]) : new Vec(new double[size]);
  }

  /** Shares the arrays. */
  public static Vec wrap(double[] re, double @Nullable [] im) {
    return im == null ? new Vec(re) : new Vec(re, im);
  }

  /** Entries that are uniform in (-1, 1), the same for the same seed. */
  public static Vec random(int size, boolean complex, long seed) {
    Vec vector = zeros(size, complex);
    SplittableRandom random = new SplittableRandom(seed);
    for (double[] part : vector.parts) {
      for (int i = 0; i < size; i++) {
        part[i] = 2 * random.nextDouble() - 1;
      }
    }
    return vector;
  }

  public int size() {
    return parts[0].length;
  }

  public boolean isComplex() {
    return parts.length == 2;
  }

  /** 1 or 2. */
  public int partCount() {
    return parts.length;
  }

  /** The real part for 0, the imaginary part for 1. */
  public double[] part(int index) {
    return parts[index];
  }

  public double[] re() {
    return parts[0];
  }

  public double @Nullable [] im() {
    return isComplex() ? parts[1] : null;
  }

  public double bytes() {
    return 8.0 * size() * parts.length;
  }

  public Vec zerosLike() {
    return zeros(size(), isComplex());
  }

  public Vec copy() {
    return isComplex() ? new Vec(parts[0].clone(), parts[1].clone()) : new Vec(parts[0].clone());
  }

  /** Shares the arrays, adding a zero imaginary part or dropping the imaginary part as needed. */
  public Vec as(boolean complex) {
    if (complex == isComplex()) {
      return this;
    }
    return complex ? new Vec(parts[0], new double[size()]) : new Vec(parts[0]);
  }

  public Vec conjugate() {
    if (!isComplex()) {
      return this;
    }
    Vec conjugate = new Vec(parts[0], new double[size()]);
    Kernels.scale(-1, parts[1], conjugate.parts[1], 0, size());
    return conjugate;
  }

  public void clear() {
    for (double[] part : parts) {
      Arrays.fill(part, 0);
    }
  }

  public void scale(double factor) {
    for (double[] part : parts) {
      Kernels.scale(factor, part, part, 0, part.length);
    }
  }

  public void scale(Threads threads, double factor) {
    for (double[] part : parts) {
      threads.forEach(part.length, (from, to) -> Kernels.scale(factor, part, part, from, to));
    }
  }

  /** Multiplies each entry by its own factor. */
  public void scale(double[] factors) {
    for (double[] part : parts) {
      for (int i = 0; i < factors.length; i++) {
        part[i] *= factors[i];
      }
    }
  }

  /** Multiplies by a power of two, which may itself lie outside the range of doubles. */
  public void scaleByPowerOfTwo(long exponent) {
    long left = Math.max(-2200, Math.min(2200, exponent));
    while (left != 0) {
      int step = (int) Math.max(-1000, Math.min(1000, left));
      scale(Math.scalb(1.0, step));
      left -= step;
    }
  }

  /** Adds a complex multiple of x. A real vector takes the real part. */
  public void add(double factorRe, double factorIm, Vec x) {
    for (int p = 0; p < parts.length; p++) {
      for (int q = 0; q < x.parts.length; q++) {
        double factor = p == q ? factorRe : p > q ? factorIm : -factorIm;
        if (factor != 0) {
          Kernels.add(factor, x.parts[q], parts[p], 0, size());
        }
      }
    }
  }

  /** Multiplies by a number; a real vector takes its real part. */
  public void multiply(Complex factor) {
    Vec original = isComplex() && factor.getImaginary() != 0 ? copy() : null;
    scale(factor.getReal());
    if (original != null) {
      add(0, factor.getImaginary(), original);
    }
  }

  public Complex get(int i) {
    return Complex.ofCartesian(parts[0][i], isComplex() ? parts[1][i] : 0);
  }

  /** A real vector takes the real part. */
  public void set(int i, Complex z) {
    for (int p = 0; p < partCount(); p++) {
      part(p)[i] = p == 0 ? z.getReal() : z.getImaginary();
    }
  }

  public Vec moduli() {
    return wrap(IntStream.range(0, size()).mapToDouble(this::modulus).toArray(), null);
  }

  public double modulus(int i) {
    return isComplex() ? Scalars.abs(parts[0][i], parts[1][i]) : Math.abs(parts[0][i]);
  }

  /** Whether the vector is real and has no negative entry. */
  public boolean isNonnegative() {
    for (double entry : parts[0]) {
      if (entry < 0) {
        return false;
      }
    }
    return !isComplex();
  }

  /** The real part of the inner product, over a range. */
  public double dotRe(Vec other, int from, int to) {
    double sum = Kernels.dot(parts[0], other.parts[0], from, to);
    return isComplex() ? sum + Kernels.dot(parts[1], other.parts[1], from, to) : sum;
  }

  /** The imaginary part of the inner product, which conjugates this vector, over a range. */
  public double dotIm(Vec other, int from, int to) {
    if (!isComplex()) {
      return 0;
    }
    return Kernels.dot(parts[0], other.parts[1], from, to)
        - Kernels.dot(parts[1], other.parts[0], from, to);
  }

  public boolean isZero() {
    return Arrays.stream(parts)
        .allMatch(
            part -> ShortRanges.all(size(), (from, to) -> Kernels.largest(part, from, to) == 0));
  }

  /** The largest magnitude in any part; NaN if there is one. */
  public double largest() {
    double largest = 0;
    for (double[] part : parts) {
      ShortRanges.Measure inRange = (from, to) -> Kernels.largest(part, from, to);
      largest = Math.max(largest, ShortRanges.fold(part.length, inRange, Math::max));
    }
    return largest;
  }

  /** The 2-norm, free of overflow and underflow. */
  public double norm() {
    double square = ShortRanges.fold(size(), (from, to) -> dotRe(this, from, to), Double::sum);
    if (square > 1e-250 && square < 1e250) {
      return Math.sqrt(square);
    }
    double largest = largest();
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    int exponent = Math.getExponent(largest);
    Vec scaled = copy();
    scaled.scaleByPowerOfTwo(-exponent);
    return Math.scalb(Math.sqrt(scaled.dotRe(scaled, 0, size())), exponent);
  }
}
