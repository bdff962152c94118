package org.cfmatrix.spectrum;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cfmatrix.sparse.Compressed;

/**
 * The multiplicities of the exact eigenvalues of a small matrix, from its characteristic polynomial
 * modulo a prime. They tell data that hold a Jordan block exactly from data that were rounded.
 */
final class Multiplicities {
  private static final long PRIME = 2_147_483_629;
  private static final BigInteger MODULUS = BigInteger.valueOf(PRIME);

  /** A square root of -1, since 2 is no square modulo a prime of the form 8 k + 5. */
  private static final long UNIT = power(2, (PRIME - 1) / 4);

  /** Rounding errors are seldom all multiples of so many units in the last place. */
  private static final double SPARE = 32;

  private Multiplicities() {}

  /** Whether no entry uses the last bits of the largest, which shows that none was rounded. */
  static boolean hasSpareBits(Compressed matrix) {
    double[] parts =
        IntStream.range(0, 2 * matrix.entries())
            .mapToDouble(k -> Math.abs(k % 2 == 0 ? matrix.re[k / 2] : matrix.imaginary(k / 2)))
            .toArray();
    double grid = SPARE * Math.ulp(Arrays.stream(parts).max().orElse(0));
    return Arrays.stream(parts).allMatch(x -> x % grid == 0);
  }

  /** Those above 1. */
  static Set<Integer> of(Compressed matrix) {
    long[][] a = new long[matrix.size][matrix.size];
    for (int i = 0; i < matrix.size; i++) {
      for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
        a[i][matrix.indices[at]] =
            (residue(matrix.re[at]) + UNIT * residue(matrix.imaginary(at))) % PRIME;
      }
    }
    // The common divisor with the derivative has each root once less.
    List<Integer> roots = new ArrayList<>();
    for (long[] p = characteristic(a); p.length > 1; ) {
      long[] divisor = divisor(p, derivative(p));
      roots.add(p.length - divisor.length);
      p = divisor;
    }
    roots.add(0);
    Set<Integer> multiplicities = new HashSet<>();
    for (int k = 2; k < roots.size(); k++) {
      if (roots.get(k - 1) > roots.get(k)) {
        multiplicities.add(k);
      }
    }
    return multiplicities;
  }

  private static long power(long base, long exponent) {
    return BigInteger.valueOf(base).modPow(BigInteger.valueOf(exponent), MODULUS).longValue();
  }

  private static long residue(double x) {
    int twos = Math.getExponent(x) - 52;
    return Math.floorMod((long) Math.scalb(x, -twos), PRIME) * power(2, twos) % PRIME;
  }

  /** Subtracts factor times x, moved up by so many places. */
  private static void subtract(long[] y, long factor, long[] x, int places) {
    for (int i = 0; i < x.length; i++) {
      y[i + places] = Math.floorMod(y[i + places] - factor * x[i], PRIME);
    }
  }

  /** By elimination to Hessenberg form, and the recurrence for its leading minors. */
  private static long[] characteristic(long[][] a) {
    List<long[]> minors = new ArrayList<>(Collections.singletonList(new long[] {1}));
    for (int j = 0; j < a.length; j++) {
      clearBelowSubdiagonal(a, j);
      long[] minor = new long[j + 2];
      subtract(minor, -1, minors.get(j), 1);
      long chain = 1;
      for (int i = j; i >= 0; i--) {
        subtract(minor, chain * a[i][j] % PRIME, minors.get(i), 0);
        chain = i > 0 ? chain * a[i][i - 1] % PRIME : 0;
      }
      minors.add(minor);
    }
    return minors.get(a.length);
  }

  private static void clearBelowSubdiagonal(long[][] a, int j) {
    for (int i = j + 2; i < a.length; i++) {
      if (a[i][j] != 0 && a[j + 1][j] == 0) {
        addSimilarly(a, j + 1, 1, i);
      }
      if (a[i][j] != 0) {
        addSimilarly(a, i, PRIME - a[i][j] * power(a[j + 1][j], -1) % PRIME, j + 1);
      }
    }
  }

  /** Adds a multiple of one row to another, and undoes that in the columns. */
  private static void addSimilarly(long[][] a, int to, long factor, int from) {
    subtract(a[to], -factor, a[from], 0);
    for (long[] row : a) {
      row[from] = Math.floorMod(row[from] - factor * row[to], PRIME);
    }
  }

  private static long[] derivative(long[] p) {
    long[] derivative = new long[p.length - 1];
    Arrays.setAll(derivative, i -> (i + 1) * p[i + 1] % PRIME);
    return derivative;
  }

  /** Euclid's greatest common divisor. */
  private static long[] divisor(long[] p, long[] q) {
    if (q.length == 0) {
      return p;
    }
    long[] rest = p.clone();
    int length = p.length;
    long inverse = power(q[q.length - 1], -1);
    for (; length >= q.length || (length > 0 && rest[length - 1] == 0); length--) {
      if (rest[length - 1] != 0) {
        subtract(rest, rest[length - 1] * inverse % PRIME, q, length - q.length);
      }
    }
    return divisor(q, Arrays.copyOf(rest, length));
  }
}
