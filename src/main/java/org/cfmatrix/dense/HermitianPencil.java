package org.cfmatrix.dense;

import java.util.Arrays;
import org.cfmatrix.runtime.Threads;
import org.jspecify.annotations.Nullable;

/**
 * A Hermitian A and a positive definite M, if there is one. Powers of two scale their rows and
 * columns so that M has about a unit diagonal.
 */
final class HermitianPencil {
  /** Smaller entries of Z are dropped, since their products would underflow slowly. */
  private static final double NEGLIGIBLE = 1e-40;

  private static final int POWER_STEPS = 8;

  final DenseMatrix a;
  final @Nullable DenseMatrix mass;

  /**
   * The growth of an error on the way from the eigenvectors to the rows as they were given, with
   * the rounding of that way.
   */
  final double distortion;

  private final double[] scales;

  /** Z with Z' M Z = I, the inverse of M's Cholesky factor. */
  private final @Nullable DenseMatrix basis;

  /** The mass matrix has to be far from singular. */
  HermitianPencil(DenseMatrix given, @Nullable DenseMatrix givenMass, Threads threads) {
    scales = new double[given.size()];
    Arrays.fill(scales, 1);
    if (givenMass == null) {
      a = given;
      mass = null;
      basis = null;
      distortion = 1;
      return;
    }
    Arrays.setAll(
        scales, j -> Math.scalb(1.0, -(Math.getExponent(givenMass.columns[j].re()[j]) >> 1)));
    a = scaled(given, scales);
    mass = scaled(givenMass, scales);
    basis = thinned(new Inverse(Cholesky.of(mass), threads).matrix);
    DenseMatrix adjoint = basis.adjoint();
    double spread = Arrays.stream(scales).max().orElse(1) / Arrays.stream(scales).min().orElse(1);
    distortion = spread * normOfProduct(basis, adjoint) * Math.sqrt(normOfProduct(mass, mass));
  }

  /** Z' A Z, which has the eigenvalues of the pencil. */
  DenseMatrix standardForm(Threads threads) {
    return basis == null
        ? a
        : a.times(basis, threads).adjoint().times(basis, threads).hermitianPart();
  }

  /** The eigenvectors of the pencil, from those of the standard form. */
  DenseMatrix eigenvectors(DenseMatrix standard, Threads threads) {
    return basis == null ? standard : basis.times(standard, threads);
  }

  /** A vector for inv(M) A, in the rows of the scaled pencil. */
  Vec scaled(Vec v) {
    Vec scaled = v.copy();
    scaled.scale(Arrays.stream(scales).map(scale -> 1 / scale).toArray());
    return scaled;
  }

  Vec unscaled(Vec v) {
    Vec unscaled = v.copy();
    unscaled.scale(scales);
    return unscaled;
  }

  /** Undoes the scaling in a function of inv(M) A. */
  DenseMatrix unscaled(DenseMatrix image) {
    return mass == null ? image : image.similar(scales);
  }

  private static DenseMatrix scaled(DenseMatrix x, double[] scales) {
    DenseMatrix scaled = x.copy();
    for (int j = 0; j < scales.length; j++) {
      scaled.columns[j].scale(scales);
      scaled.columns[j].scale(scales[j]);
    }
    return scaled;
  }

  private static DenseMatrix thinned(DenseMatrix x) {
    for (Vec column : x.columns) {
      for (int p = 0; p < column.partCount(); p++) {
        double[] part = column.part(p);
        Arrays.setAll(part, i -> Math.abs(part[i]) < NEGLIGIBLE ? 0 : part[i]);
      }
    }
    return x;
  }

  private static double normOfProduct(DenseMatrix left, DenseMatrix right) {
    Vec start = Vec.random(left.size(), left.isComplex(), 1);
    return PowerMethod.largestGain(
        start,
        POWER_STEPS,
        x -> {
          Vec y = left.times(right.times(x));
          x.clear();
          x.add(1, 0, y);
        });
  }
}
