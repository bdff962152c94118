package org.cfmatrix.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.numbers.complex.Complex;

/**
 * Vectors of random signs. The mean of v' E v is the trace of E, and that of |E v|^2 is |E|_F^2.
 */
public final class Signs {
  /** With so many, the root mean square is a quarter of its mean or less once in 140 times. */
  public static final int PROBES = 4;

  private static final long SEED = 20210908;

  private Signs() {}

  /** The next vector of a stream. */
  public static Vec next(int size, SplittableRandom random) {
    double[] signs = new double[size];
    Arrays.setAll(signs, i -> random.nextBoolean() ? 1 : -1);
    return Vec.wrap(signs, null);
  }

  /**
   * The fixed vectors on which errors are measured. Their moduli vary, with the mean square 1: two
   * nodes with the same neighbours have an eigenvector to which half of all signs are orthogonal.
   */
  public static List<Vec> probes(int size) {
    SplittableRandom random = new SplittableRandom(SEED);
    List<Vec> probes = new ArrayList<>();
    while (probes.size() < PROBES) {
      Vec probe = next(size, random);
      Arrays.setAll(probe.re(), i -> probe.re()[i] * Math.sqrt(0.5 + random.nextDouble()));
      probes.add(probe);
    }
    return probes;
  }

  /** Returns v' y for a real v. */
  public static Complex form(Vec v, Vec y) {
    double im = y.isComplex() ? Kernels.dot(v.re(), y.part(1), 0, v.size()) : 0;
    return Complex.ofCartesian(Kernels.dot(v.re(), y.re(), 0, v.size()), im);
  }
}
