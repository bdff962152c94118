package org.cfmatrix.bridge;

import org.cfmatrix.LinearOperator;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.operator.ProbedOperator;
import org.cfmatrix.runtime.Heap;
import org.jspecify.annotations.Nullable;

/** A function handle of the host. Each product waits until the host has served it. */
public final class HostOperator implements MatrixSource, LinearOperator {
  private final int size;
  private final boolean real;
  private final boolean hasAdjoint;
  private boolean direction;

  /** Throws if the heap is too small for any A of this size, before the host allocates a vector. */
  public static void requireRoom(double size) {
    ProbedOperator.requireRoom(HostArrays.length(size, "rows"), true);
  }

  /** Checks that the heap can hold so many real vectors of the operator's size. */
  public HostOperator(double size, boolean real, boolean hasAdjoint, double vectors) {
    this.size = HostArrays.length(size, "rows");
    this.real = real;
    this.hasAdjoint = hasAdjoint;
    Heap.require(size * vectors * Double.BYTES, "Holding the vectors and the result");
  }

  /** Makes this the D of a derivative, whose products the host must tell from those with A. */
  void markAsDirection() {
    direction = true;
  }

  @Override
  public SquareMatrix take() {
    return SquareMatrix.of(this);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public boolean isReal() {
    return real;
  }

  @Override
  public boolean hasAdjoint() {
    return hasAdjoint;
  }

  @Override
  public void multiply(
      double[] xReal, double @Nullable [] xImag, double[] yReal, double @Nullable [] yImag) {
    Job.askHost(new Product(size, false, xReal, xImag, yReal, yImag).ofDirection(direction));
  }

  @Override
  public void multiplyAdjoint(
      double[] xReal, double @Nullable [] xImag, double[] yReal, double @Nullable [] yImag) {
    Job.askHost(new Product(size, true, xReal, xImag, yReal, yImag).ofDirection(direction));
  }
}
