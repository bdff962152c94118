package org.cfmatrix.dense;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cfmatrix.runtime.Threads;
import org.jspecify.annotations.Nullable;

/**
 * The eigendecomposition of a dense Hermitian matrix or {@link HermitianPencil}, with a measure of
 * what rounding has left: inv(M) A = Q (diag(values) + G) inv(Q), where Q' M Q = I and G = 0 but
 * for rounding.
 */
public final class HermitianEigen {
  /** An eigenvalue is small below this share of the largest. */
  public static final double SMALL = 1e-7;

  /** Below this share of entries, a product in double-double costs less than one in slices. */
  private static final double SPARSE = 0.1;

  /** In ascending order, but for rounding. */
  public final double[] values;

  /** Q, for the pencil as it is scaled. */
  public final DenseMatrix vectors;

  /** G, to about five digits; to eleven if it is refined. */
  public final DenseMatrix remainder;

  /** inv(Q), from one step of Newton's iteration that starts at Q' M. */
  public final DenseMatrix inverse;

  /** Whether G, among the small eigenvalues, is about as far below them as it is below A. */
  public final boolean isRefined;

  private final HermitianPencil pencil;
  private final boolean[] small;

  /** The eigenvalues in ascending order, and their vectors. */
  private static final class Pairs {
    final double[] values;
    final DenseMatrix vectors;

    Pairs(DenseMatrix a, Threads threads) {
      int size = a.size();
      Tridiagonalization reduction = new Tridiagonalization(a);
      TridiagonalEigen eigen =
          new TridiagonalEigen(reduction.diagonal, reduction.offDiagonal, size);
      DenseMatrix unsorted = reduction.unitary(threads);
      eigen.rotate(unsorted.columns, threads);
      Integer[] order = new Integer[size];
      Arrays.setAll(order, j -> j);
      Arrays.sort(order, (i, j) -> Double.compare(eigen.values[i], eigen.values[j]));
      values = Arrays.stream(order).mapToDouble(j -> eigen.values[j]).toArray();
      vectors = DenseMatrix.ofColumns(size, j -> unsorted.columns[order[j]]);
    }
  }

  /** For a matrix whose norm is far from overflow and underflow. */
  public HermitianEigen(DenseMatrix a, @Nullable DenseMatrix mass, Threads threads) {
    this(new HermitianPencil(a, mass, threads), threads);
  }

  private HermitianEigen(HermitianPencil pencil, Threads threads) {
    this(pencil, new Pairs(pencil.standardForm(threads), threads), threads);
  }

  private HermitianEigen(HermitianPencil pencil, Pairs pairs, Threads threads) {
    this(
        pencil,
        pairs.values,
        pencil.eigenvectors(pairs.vectors, threads),
        smallAmong(pairs.values),
        false,
        threads);
  }

  private HermitianEigen(
      HermitianPencil pencil,
      double[] values,
      DenseMatrix vectors,
      boolean[] small,
      boolean isRefined,
      Threads threads) {
    this.pencil = pencil;
    this.values = values;
    this.vectors = vectors;
    this.small = small;
    this.isRefined = isRefined;
    int slices = isRefined ? 3 : 2;
    DoubleDoubleMatrix q = DoubleDoubleMatrix.of(vectors);
    DoubleDoubleMatrix massQ = pencil.mass == null ? q : product(pencil.mass, q, slices, threads);
    DenseMatrix start = massQ.high.adjoint();
    DenseMatrix defect = start.times(vectors, threads).times(-1).addToDiagonal(1);
    inverse = defect.times(start, threads).add(1, start);
    DoubleDoubleMatrix residual = product(pencil.a, q, slices, threads);
    for (int j = 0; j < values.length; j++) {
      residual.column(j).add(-values[j], 0, false, massQ.column(j));
    }
    remainder = vectors.adjoint().times(residual.high, threads);
  }

  /** Slices of a sparse matrix would cost as much as those of a full one. */
  private static DoubleDoubleMatrix product(
      DenseMatrix a, DoubleDoubleMatrix q, int slices, Threads threads) {
    return !a.isComplex() && isSparse(a)
        ? DoubleDoubleMatrix.product(a, q.high, threads)
        : SplitProduct.of(DoubleDoubleMatrix.of(a), q, slices, 1, threads);
  }

  private static boolean isSparse(DenseMatrix real) {
    double most = SPARSE * real.size() * real.size();
    long entries = 0;
    for (int j = 0; j < real.size() && entries < most; j++) {
      for (double entry : real.columns[j].re()) {
        entries += entry != 0 ? 1 : 0;
      }
    }
    return entries < most;
  }

  /** For a matrix whose norm is far from overflow and underflow. */
  static Eigenpairs pairsOf(DenseMatrix a, Threads threads) {
    Pairs pairs = new Pairs(a, threads);
    return new Eigenpairs(pairs.values, pairs.vectors);
  }

  /** Those of the pencil as it was given, with vectors of norm 1. */
  public Eigenpairs pairs() {
    return new Eigenpairs(
            values, DenseMatrix.ofColumns(values.length, j -> pencil.unscaled(vectors.columns[j])))
        .normalized();
  }

  /** Returns Q core inv(Q). */
  public DenseMatrix expand(DenseMatrix core, Threads threads) {
    return pencil.unscaled(vectors.times(core, threads).times(inverse, threads));
  }

  /** Returns Q core inv(Q) v. */
  public Vec times(DenseMatrix core, Vec v) {
    return pencil.unscaled(vectors.times(core.times(inverse.times(pencil.scaled(v)))));
  }

  /** How many times an error of the core, or its rounding, grows in {@link #expand}. */
  public double distortion() {
    return pencil.distortion;
  }

  private static boolean[] smallAmong(double[] values) {
    double limit = SMALL * Kernels.largest(values, 0, values.length);
    boolean[] small = new boolean[values.length];
    for (int j = 0; j < values.length; j++) {
      small[j] = Math.abs(values[j]) < limit;
    }
    return small;
  }

  /** The share of the norm of v, in the basis Q, that belongs to the small eigenvalues. */
  public double smallShare(Vec v) {
    Vec coordinates = inverse.times(pencil.scaled(v));
    double whole = coordinates.norm();
    coordinates.scale(
        IntStream.range(0, small.length).mapToDouble(j -> small[j] ? 1 : 0).toArray());
    return whole > 0 ? coordinates.norm() / whole : 1;
  }

  public boolean isSmall(int j) {
    return small[j];
  }

  /** Diagonalises the block of diag(values) + G with the small eigenvalues, if there are some. */
  public HermitianEigen refined(Threads threads) {
    int[] indices = IntStream.range(0, values.length).filter(this::isSmall).toArray();
    DenseMatrix block = remainder.submatrix(indices, indices);
    for (int k = 0; k < indices.length; k++) {
      block.columns[k].re()[k] += values[indices[k]];
    }
    Pairs pairs = new Pairs(block.hermitianPart(), threads);
    double[] finer = values.clone();
    for (int k = 0; k < indices.length; k++) {
      finer[indices[k]] = pairs.values[k];
    }
    DenseMatrix rotation = DenseMatrix.identity(values.length).as(vectors.isComplex());
    rotation.setSubmatrix(indices, indices, pairs.vectors);
    return new HermitianEigen(
        pencil, finer, vectors.times(rotation, threads), small, true, threads);
  }
}
