package org.cfmatrix.spark.recurrence;

import java.io.Serializable;
import java.util.function.IntToLongFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.Breakdown;
import org.cfmatrix.dense.Combination;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.route.polynomial.Ellipse;
import org.cfmatrix.spark.matrix.Hash;

/** One step x_(j+1) = scale A x_j + shift x_j + back x_(j-1) of a recurrence. */
public final class Step implements Serializable {
  private static final long serialVersionUID = 1;

  private final Complex scale;
  private final Complex shift;
  private final double back;

  /** Each entry of x_j is also added with a random factor up to this; see {@link Breakdown}. */
  private final double noise;

  private final int seed;

  public Step(Complex scale, Complex shift, double back) {
    this(scale, shift, back, 0, 0);
  }

  private Step(Complex scale, Complex shift, double back, double noise, int seed) {
    this.scale = scale;
    this.shift = shift;
    this.back = back;
    this.noise = noise;
    this.seed = seed;
  }

  /** Step j, from 1, for the polynomials of an ellipse at the matrix direction times A. */
  public static Step onEllipse(Ellipse ellipse, Complex direction, int j) {
    double scale = ellipse.scale(j);
    Complex centre = Complex.ofCartesian(ellipse.centre, ellipse.lift);
    return new Step(direction.multiply(scale), centre.multiply(-scale), ellipse.back(j));
  }

  public Step withNoise(double size, int newSeed) {
    return new Step(scale, shift, back, size, newSeed);
  }

  /** A real step can overwrite the product with its result. */
  boolean isReal() {
    return scale.getImaginary() == 0 && shift.getImaginary() == 0;
  }

  /**
   * Computes a range of the next vector.
   *
   * @param product A x; for a real step it is the next vector itself
   * @param labels the label of each place in the vectors
   */
  void apply(Vec product, Vec x, Vec before, Vec next, IntToLongFunction labels, int from, int to) {
    if (isReal()) {
      for (int p = 0; p < next.partCount(); p++) {
        Kernels.recur(
            scale.getReal(),
            next.part(p),
            shift.getReal(),
            x.part(p),
            back,
            before.part(p),
            from,
            to);
      }
    } else {
      Combination sum = new Combination();
      sum.add(scale.getReal(), scale.getImaginary(), product);
      sum.add(shift.getReal(), shift.getImaginary(), x);
      sum.add(back, 0, before);
      sum.writeTo(next, from, to);
    }
    for (int i = from; i < to && noise != 0; i++) {
      double factor = noise * 0x1p-63 * (double) Hash.of(labels.applyAsLong(i), seed);
      for (int p = 0; p < next.partCount(); p++) {
        next.part(p)[i] += factor * x.part(p)[i];
      }
    }
  }
}
