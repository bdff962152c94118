package org.cfmatrix.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.runtime.Meter;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The G in inv(M) A = X (D + G) inv(X), for computed eigenpairs. The residual has twice the digits
 * in each entry, so G is known among the small eigenvalues too, however graded A is. Newton's
 * method makes it smaller, as in Ogita and Aishima, "Iterative refinement for symmetric eigenvalue
 * decomposition II: clustered eigenvalues", 2019.
 */
public final class EigenRemainder {
  /** Two eigenvalues are apart if their gap is so many times their coupling. */
  public static final double APART = 16;

  /** Within so many times their coupling, Newton's step would leave more than rounding. */
  private static final double CLUSTER = 1e8;

  /** No step brings a coupling below this share of its eigenvalues. */
  private static final double SETTLED = 16 * Scalars.EPSILON;

  /** The next step removes a skew part of this share of a cluster's block. */
  private static final double HERMITIAN = 1e-13;

  /** The passes over a pair of eigenvalues. */
  private static final double COST_OF_PAIR = 60;

  private final Eigenpairs pairs;
  private final int size;
  private final double[] moduli;

  /** G as it was computed. */
  public final DenseMatrix measured;

  /** The rounding of an entry of G is that of its row times that of its column. */
  private final double[] rowRoundings;

  private final double[] columnRoundings;

  /** What G leaves once its first order is removed. */
  private final DenseMatrix secondOrder;

  /** The 1-norm of the change of basis that removes the first order. */
  public final double turn;

  /** Takes inv(X). Throws an {@link ArithmeticException} if M X is singular. */
  public EigenRemainder(
      DenseMatrix a,
      @Nullable DenseMatrix mass,
      Eigenpairs pairs,
      DenseMatrix inverse,
      Threads threads) {
    this.pairs = pairs;
    size = a.size();
    moduli = pairs.values.stream().mapToDouble(Complex::abs).toArray();
    DenseMatrix x = pairs.vectors;
    DoubleDoubleMatrix massX =
        mass == null ? DoubleDoubleMatrix.of(x) : DoubleDoubleMatrix.product(mass, x, threads);
    DoubleDoubleMatrix residual = DoubleDoubleMatrix.product(a, x, threads);
    for (int j = 0; j < size; j++) {
      residual.column(j).add(-pairs.values.get(j).getReal(), 0, false, massX.column(j));
      residual.column(j).add(-pairs.values.get(j).getImaginary(), 0, true, massX.column(j));
    }
    DenseMatrix left = mass == null ? inverse : new Inverse(massX.high, threads).matrix;
    measured = left.times(residual.high, threads);
    rowRoundings = left.adjoint().columnNorms();
    double condition =
        Kernels.largest(rowRoundings, 0, size) * Kernels.largest(massX.high.columnNorms(), 0, size);
    double[] ofA = a.columnNorms();
    double[] ofMass = (mass == null ? DenseMatrix.identity(size) : mass).columnNorms();
    columnRoundings = residual.high.columnNorms();
    for (int j = 0; j < size; j++) {
      double[] entries = x.columns[j].moduli().re();
      double terms =
          Kernels.dot(ofA, entries, 0, size) + moduli[j] * Kernels.dot(ofMass, entries, 0, size);
      columnRoundings[j] =
          4 * Scalars.EPSILON * (condition * columnRoundings[j] + Scalars.EPSILON * terms);
    }
    DenseMatrix first = measured.moduli();
    DenseMatrix change = DenseMatrix.zeros(size, false);
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < size; i++) {
        boolean apart =
            gap(i, j) > APART * Math.max(first.columns[j].re()[i], first.columns[i].re()[j]);
        change.columns[j].re()[i] = apart ? first.columns[j].re()[i] / gap(i, j) : 0;
      }
    }
    turn = change.oneNorm();
    secondOrder = first.times(change, threads);
    Meter.count(COST_OF_PAIR * size * size);
  }

  private double gap(int i, int j) {
    return Scalars.distance(pairs.values.get(i), pairs.values.get(j));
  }

  private double rounding(int i, int j) {
    return rowRoundings[i] * columnRoundings[j];
  }

  /** What the computed entry leaves out. */
  public double unknown(int i, int j) {
    return rounding(i, j) + secondOrder.columns[j].re()[i];
  }

  /** A bound on the entry. */
  public double bound(int i, int j) {
    return measured.columns[j].modulus(i) + unknown(i, j);
  }

  private double coupling(int i, int j) {
    return Math.max(bound(i, j), bound(j, i));
  }

  /** How far the true eigenvalue may be from the computed one. */
  public double radius(int j) {
    return IntStream.range(0, size)
        .filter(i -> gap(i, j) <= APART * coupling(i, j))
        .mapToDouble(i -> coupling(i, j))
        .sum();
  }

  private boolean isSettled(int i, int j) {
    return bound(i, j) <= SETTLED * Math.max(moduli[i], moduli[j]) + 4 * rounding(i, j);
  }

  /** Whether each eigenvalue is as accurate, for its own size, as doubles allow. */
  public boolean isSettled() {
    return IntStream.range(0, size)
        .allMatch(
            j -> isSettled(j, j) && radius(j) <= size * (SETTLED * moduli[j] + 4 * rounding(j, j)));
  }

  /** One step, which resolves about eight more decades. Clusters are diagonalised anew. */
  public Eigenpairs refined(Threads threads) {
    List<Complex> values = new ArrayList<>(pairs.values);
    DenseMatrix step = DenseMatrix.identity(size).as(measured.isComplex());
    DenseMatrix rotation = DenseMatrix.identity(size);
    int[] clusterOf = new int[size];
    for (int j = 0; j < size; j++) {
      if (clusterOf[j] == 0) {
        int[] cluster = clusterAround(j, clusterOf);
        Eigenpairs own = diagonalized(cluster, threads);
        for (int k = 0; k < cluster.length; k++) {
          Complex z = own.values.get(k).add(pairs.values.get(j));
          values.set(cluster[k], Eigenpairs.realWithin(z, 4 * SETTLED * z.abs()));
        }
        rotation = own.vectors.isComplex() && !rotation.isComplex() ? rotation.as(true) : rotation;
        rotation.setSubmatrix(cluster, cluster, own.vectors.as(rotation.isComplex()));
      }
    }
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < size; i++) {
        if (clusterOf[i] != clusterOf[j] && gap(i, j) > CLUSTER * coupling(i, j)) {
          Complex offset = pairs.values.get(j).subtract(pairs.values.get(i));
          step.columns[j].set(i, measured.columns[j].get(i).divide(offset));
        }
      }
    }
    Meter.count(COST_OF_PAIR * size * size);
    return new Eigenpairs(values, pairs.vectors.times(step, threads).times(rotation, threads))
        .normalized();
  }

  /** Marks and returns all that a chain of close eigenvalues reaches. */
  private int[] clusterAround(int first, int[] clusterOf) {
    int[] members = new int[size];
    int count = 0;
    members[count++] = first;
    clusterOf[first] = first + 1;
    for (int k = 0; k < count; k++) {
      int j = members[k];
      for (int i = first; i < size; i++) {
        if (clusterOf[i] == 0
            && gap(i, j) <= CLUSTER * coupling(i, j)
            && !(isSettled(i, j) && isSettled(j, i))) {
          clusterOf[i] = first + 1;
          members[count++] = i;
        }
      }
    }
    return Arrays.copyOf(members, count);
  }

  /** Of the cluster's block of D + G, less its first eigenvalue. */
  private Eigenpairs diagonalized(int[] cluster, Threads threads) {
    DenseMatrix block = measured.submatrix(cluster, cluster);
    for (int k = 0; k < cluster.length; k++) {
      Complex offset = pairs.values.get(cluster[k]).subtract(pairs.values.get(cluster[0]));
      block.columns[k].set(k, block.columns[k].get(k).add(offset));
    }
    double unit = Math.scalb(1.0, Math.max(-1000, Math.getExponent(block.norm())));
    block = block.times(1 / unit);
    // A matrix that is Hermitian but for rounding is far from that among its small eigenvalues.
    Eigenpairs scaled =
        block.adjoint().add(-1, block).norm() <= HERMITIAN
            ? HermitianEigen.pairsOf(block.hermitianPart(), threads)
            : Eigenpairs.of(block, 0);
    scaled.values.replaceAll(z -> z.multiply(unit));
    return scaled;
  }
}
