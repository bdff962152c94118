package org.cfmatrix.function;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a sampled function near a point where its formula fails, as (exp(z) - 1) / z does
 * near 0. It interpolates values from further away. It is taken only if f differs from it by noise
 * alone, at every distance, so that it erases no feature.
 */
final class Patch {
  /** An even number of Chebyshev points has none in the middle. */
  private static final int NODES = 32;

  private static final int TAIL = 6;

  /** The half-widths of the intervals are powers of two, up to this far from the point's size. */
  private static final int OCTAVES = 50;

  /** The largest relative error of a patch. */
  private static final double COARSEST = 1e-11;

  /** Noise of this share of the values has taken all their digits. */
  private static final double SWAMPED = 0.02;

  /** An eigenvalue at the end of f's domain may be rounded beyond it by 2 to this many units. */
  private static final int BEYOND_END = 7;

  private final Complex centre;
  private final Complex middle;
  private final double halfWidth;
  private final Coefficients weights;

  /** The absolute error. */
  final double error;

  /** Within the first distance it replaces all values, within the second those not finite. */
  private double radius = -1;

  private double reach;

  private Patch(
      Complex centre, Complex middle, double halfWidth, Coefficients weights, double error) {
    this.centre = centre;
    this.middle = middle;
    this.halfWidth = halfWidth;
    this.weights = weights;
    this.error = error;
    reach = halfWidth / 8;
  }

  boolean replaces(Complex z, Complex value) {
    return Scalars.distance(z, centre) <= (value.isFinite() ? radius : reach);
  }

  /** By Clenshaw's recurrence. */
  Complex value(Complex z) {
    Complex x = z.subtract(middle).divide(halfWidth);
    Complex next = Complex.ZERO;
    Complex afterNext = Complex.ZERO;
    for (int j = weights.size() - 1; j > 0; j--) {
      Complex term = weights.get(j).add(x.multiply(next).multiply(2)).subtract(afterNext);
      afterNext = next;
      next = term;
    }
    return weights.get(0).add(x.multiply(next)).subtract(afterNext);
  }

  /** Null if f has no limit at the point, or if its values are no better further away. */
  static @Nullable Patch around(UnaryOperator<Complex[]> f, Complex centre) {
    double step = Math.scalb(Scalars.isZero(centre) ? 1 : centre.abs(), -20);
    Complex[] near = f.apply(new Complex[] {centre.subtract(step), centre, centre.add(step)});
    int side = (near[2].isFinite() ? 1 : 0) - (near[0].isFinite() ? 1 : 0);
    if (side == 0 && !near[0].isFinite() && !Scalars.isZero(centre)) {
      return null;
    }
    Patch smooth = interpolant(f, centre, side);
    return smooth == null && near[1].isNaN() ? limit(f, centre) : smooth;
  }

  /** The widest that converges and agrees with f. For the side 1 or -1, f ends at the point. */
  private static @Nullable Patch interpolant(UnaryOperator<Complex[]> f, Complex centre, int side) {
    int widest = OCTAVES + (Scalars.isZero(centre) ? 0 : Math.getExponent(centre.abs()) - 20);
    int count = Scalars.isZero(centre) ? 2 * OCTAVES : OCTAVES;
    Complex[] nodes = new Complex[count * NODES];
    Arrays.setAll(
        nodes, i -> centre.add(Math.scalb(shift(side) + cosine(i % NODES, 1), widest - i / NODES)));
    Complex[] values = f.apply(nodes);
    Complex refuted = Scalars.real(Double.NaN);
    for (int k = 0; k + 1 < count; k++) {
      Patch patch = fit(centre, side, Math.scalb(1.0, widest - k), values, k * NODES);
      if (patch != null) {
        Patch half = fit(centre, side, patch.halfWidth / 2, values, (k + 1) * NODES);
        patch = half != null && half.error < patch.error ? half : patch;
        if (!(Scalars.distance(patch.value(centre), refuted) <= 8 * patch.error)) {
          if (patch.agreesWith(f, side)) {
            return patch;
          }
          refuted = patch.value(centre);
        }
      }
    }
    return null;
  }

  private static double shift(int side) {
    return 1.005 * side;
  }

  private static double cosine(int node, int degree) {
    return Math.cos(Math.PI * (degree * (2 * node + 1) % (4 * NODES)) / (2 * NODES));
  }

  private static @Nullable Patch fit(
      Complex centre, int side, double halfWidth, Complex[] values, int first) {
    Coefficients weights = new Coefficients(NODES);
    double own = values[first + (side == 0 ? NODES / 2 : side > 0 ? NODES - 1 : 0)].abs();
    double tail = 0;
    // The tail comes first, as most intervals fail by it.
    for (int j = NODES - 1; j >= 0; j--) {
      for (int i = 0; i < NODES; i++) {
        double factor = (j == 0 ? 1.0 : 2.0) / NODES * cosine(i, j);
        weights.re[j] += factor * values[first + i].getReal();
        weights.im[j] += factor * values[first + i].getImaginary();
      }
      tail = j >= NODES - TAIL ? Math.max(tail, weights.modulus(j)) : tail;
      if (!(NODES * tail < COARSEST * own)) {
        return null;
      }
    }
    double error = NODES * tail + 4 * Scalars.EPSILON * weights.norm();
    return new Patch(centre, centre.add(shift(side) * halfWidth), halfWidth, weights, error);
  }

  /** Compares octave after octave towards the point, and sets the radius to where noise begins. */
  private boolean agreesWith(UnaryOperator<Complex[]> f, int side) {
    double least = Math.max(Scalars.EPSILON * halfWidth / 16, 256 * Scalars.EPSILON * centre.abs());
    int octaves = Math.max(1, Math.getExponent(reach / least));
    for (int sign : side == 0 ? new int[] {1, -1} : new int[] {side}) {
      Complex[] points = new Complex[octaves * Noise.ROW];
      Arrays.setAll(
          points,
          i ->
              centre.add(
                  sign * Math.scalb(reach * (1 + Noise.place(i % Noise.ROW)), -1 - i / Noise.ROW)));
      Complex[] misses = f.apply(points).clone();
      Arrays.setAll(misses, i -> misses[i].subtract(value(points[i])));
      double noise = 0;
      for (int k = 0; k < octaves && noise < SWAMPED * value(centre).abs(); k++) {
        Complex[] row = Arrays.copyOfRange(misses, k * Noise.ROW, (k + 1) * Noise.ROW);
        double miss = Arrays.stream(row).mapToDouble(Complex::abs).max().orElse(0);
        if (miss > 2 * error && isErratic(row, miss)) {
          radius = Math.max(radius, Math.min(reach, Math.scalb(reach, 1 - k)));
          noise = Math.max(noise, miss);
        } else if (!(miss <= Math.max(16 * error, 32 * noise))) {
          return false;
        }
      }
    }
    return true;
  }

  /** A smooth row changes one way, and a jump changes it once. */
  private static boolean isErratic(Complex[] row, double size) {
    int turns = 0;
    for (int j = 2; j < row.length; j++) {
      Complex before = row[j - 1].subtract(row[j - 2]).divide(size);
      Complex after = row[j].subtract(row[j - 1]).divide(size);
      turns += before.multiply(after.conj()).getReal() < -1e-3 ? 1 : 0;
    }
    return turns >= 3;
  }

  /** A constant for a limit at which f is not smooth, as that of z log z at 0. */
  private static @Nullable Patch limit(UnaryOperator<Complex[]> f, Complex centre) {
    boolean zero = Scalars.isZero(centre);
    double unit = zero ? 0x1p-500 : Math.ulp(centre.abs());
    Patch[] limits = new Patch[2];
    boolean[] open = new boolean[2];
    for (int s = 0; s < 2; s++) {
      Complex[] points = new Complex[zero ? 500 : 52];
      double step = s == 0 ? unit : -unit;
      Arrays.setAll(points, k -> centre.add(Math.scalb(step, k)));
      Complex[] values = f.apply(points);
      int first = 0;
      while (first <= BEYOND_END && !values[first].isFinite()) {
        first++;
      }
      // Left of 0, an overflow too marks the end of the domain, as for exp(-1/z) / z.
      open[s] = first <= BEYOND_END || (values[0].isInfinite() && !(zero && s == 1));
      limits[s] = first <= BEYOND_END ? approached(centre, unit, values, first) : null;
      if (open[s] && limits[s] == null) {
        return null;
      }
    }
    Patch right = limits[0];
    Patch left = limits[1];
    if (right == null || left == null) {
      return right == null ? left : right;
    }
    return Scalars.distance(right.value(centre), left.value(centre)) <= right.error + left.error
        ? right
        : null;
  }

  /** Null unless the values settle on their way to the first, without a fall onto a last stair. */
  private static @Nullable Patch approached(
      Complex centre, double unit, Complex[] values, int first) {
    Complex limit = values[first];
    double scale = limit.abs();
    for (int k = first; k < values.length && values[k].isFinite(); k++) {
      scale = Math.max(scale, Scalars.distance(values[k], limit));
    }
    double before = 0;
    for (int k = first + 1; k < values.length && values[k].isFinite(); k++) {
      double distance = Scalars.distance(values[k], limit);
      if (distance > 1e-6 * scale && distance > 1e5 * before) {
        return null;
      }
      before = distance;
    }
    double error = 4 * Scalars.distance(values[first + 1], limit) + Scalars.EPSILON * limit.abs();
    double far = Scalars.distance(values[Math.min(values.length - 8, first + 200)], limit);
    if (!(error <= 10 * COARSEST * Math.max(limit.abs(), far))) {
      return null;
    }
    Coefficients constant = new Coefficients(1);
    // What is left of a value that vanishes would pass for a result.
    constant.set(0, limit.abs() <= error ? Complex.ZERO : limit);
    Patch patch = new Patch(centre, centre, 1, constant, error);
    patch.reach = Math.scalb(unit, BEYOND_END);
    return patch;
  }
}
