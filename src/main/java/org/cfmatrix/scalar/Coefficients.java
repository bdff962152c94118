package org.cfmatrix.scalar;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;

/** A short mutable complex vector, with its parts open to the loops that use it. */
public final class Coefficients {
  public final double[] re;
  public final double[] im;

  public Coefficients(int size) {
    this(new double[size], new double[size]);
  }

  public Coefficients(double[] re, double[] im) {
    this.re = re;
    this.im = im;
  }

  public static Coefficients unit(int size, int index) {
    Coefficients unit = new Coefficients(size);
    unit.re[index] = 1;
    return unit;
  }

  public static Coefficients of(Complex[] entries) {
    Coefficients x = new Coefficients(entries.length);
    for (int i = 0; i < entries.length; i++) {
      x.set(i, entries[i]);
    }
    return x;
  }

  public Complex[] toArray() {
    Complex[] entries = new Complex[size()];
    Arrays.setAll(entries, this::get);
    return entries;
  }

  public int size() {
    return re.length;
  }

  public Complex get(int i) {
    return Complex.ofCartesian(re[i], im[i]);
  }

  public void set(int i, Complex value) {
    re[i] = value.getReal();
    im[i] = value.getImaginary();
  }

  /** A copy that is cut off, or padded with zeros, to the given size. */
  public Coefficients resized(int size) {
    return new Coefficients(Arrays.copyOf(re, size), Arrays.copyOf(im, size));
  }

  public Coefficients copy() {
    return resized(size());
  }

  public Coefficients times(Complex factor) {
    Coefficients product = new Coefficients(size());
    product.add(factor.getReal(), factor.getImaginary(), this);
    return product;
  }

  public Coefficients followedBy(Coefficients other) {
    Coefficients joined = resized(size() + other.size());
    System.arraycopy(other.re, 0, joined.re, size(), other.size());
    System.arraycopy(other.im, 0, joined.im, size(), other.size());
    return joined;
  }

  /** Adds a complex multiple of x. */
  public void add(double factorRe, double factorIm, Coefficients x) {
    for (int i = 0; i < re.length; i++) {
      re[i] += factorRe * x.re[i] - factorIm * x.im[i];
      im[i] += factorRe * x.im[i] + factorIm * x.re[i];
    }
  }

  /** The sum of products, without conjugation. */
  public Complex dot(Coefficients x) {
    double sumRe = 0;
    double sumIm = 0;
    for (int i = 0; i < re.length; i++) {
      sumRe += re[i] * x.re[i] - im[i] * x.im[i];
      sumIm += re[i] * x.im[i] + im[i] * x.re[i];
    }
    return Complex.ofCartesian(sumRe, sumIm);
  }

  public double norm() {
    double largest = 0;
    for (int i = 0; i < re.length; i++) {
      largest = Math.max(largest, Math.abs(re[i]) + Math.abs(im[i]));
    }
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double sum = 0;
    for (int i = 0; i < re.length; i++) {
      double x = re[i] / largest;
      double y = im[i] / largest;
      sum += x * x + y * y;
    }
    return largest * Math.sqrt(sum);
  }

  public double distance(Coefficients other) {
    Coefficients difference = copy();
    difference.add(-1, 0, other);
    return difference.norm();
  }

  public double modulus(int i) {
    return Scalars.abs(re[i], im[i]);
  }

  public boolean isFinite() {
    int i = 0;
    while (i < re.length && isFinite(i)) {
      i++;
    }
    return i == re.length;
  }

  public boolean isFinite(int i) {
    return Double.isFinite(re[i]) && Double.isFinite(im[i]);
  }

  /** The first index of the largest modulus. */
  public int indexOfLargest() {
    int best = 0;
    for (int i = 1; i < re.length; i++) {
      best = modulus(i) > modulus(best) ? i : best;
    }
    return best;
  }

  /** The largest modulus; NaN if any entry is. */
  public double largest() {
    double largest = 0;
    for (int i = 0; i < re.length; i++) {
      largest = Math.max(largest, modulus(i));
    }
    return largest;
  }

  /** The largest modulus among the finite entries. */
  public double largestFinite() {
    double largest = 0;
    for (int i = 0; i < re.length; i++) {
      largest = isFinite(i) ? Math.max(largest, modulus(i)) : largest;
    }
    return largest;
  }

  public boolean isReal() {
    for (double x : im) {
      if (x != 0) {
        return false;
      }
    }
    return true;
  }
}
