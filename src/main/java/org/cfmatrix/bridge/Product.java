package org.cfmatrix.bridge;

import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** A solver's request that the host compute y = Ax, or y = A'x. */
public final class Product {
  private final int size;
  private final boolean adjoint;
  private final double[] xReal;
  private final double @Nullable [] xImag;
  private final double[] yReal;
  private final double @Nullable [] yImag;
  private final CountDownLatch served = new CountDownLatch(1);
  private int stored;
  private boolean direction;

  Product(
      int size,
      boolean adjoint,
      double[] xReal,
      double @Nullable [] xImag,
      double[] yReal,
      double @Nullable [] yImag) {
    this.size = size;
    this.adjoint = adjoint;
    this.xReal = xReal;
    this.xImag = xImag;
    this.yReal = yReal;
    this.yImag = yImag;
  }

  Product ofDirection(boolean value) {
    direction = value;
    return this;
  }

  /** Whether the matrix is the D of a derivative, and not A. */
  public boolean isOfDirection() {
    return direction;
  }

  public boolean isAdjoint() {
    return adjoint;
  }

  boolean isLike(Product other) {
    return direction == other.direction && adjoint == other.adjoint;
  }

  /** Returns the real part of x. */
  public double[] realPart() {
    return xReal;
  }

  /** Returns the imaginary part of x, or null for a real operator. */
  public double @Nullable [] imaginaryPart() {
    return xImag;
  }

  /** Appends the next elements of y. The solver goes on when the last has arrived. */
  public void add(@Nullable Object realParts, @Nullable Object imaginaryParts) {
    double[] piece = HostArrays.doubles(realParts);
    System.arraycopy(piece, 0, yReal, stored, piece.length);
    if (yImag != null) {
      // The values of a function may be real, and then come without them.
      double[] imaginary = HostArrays.doubles(imaginaryParts);
      System.arraycopy(imaginary, 0, yImag, stored, imaginary.length);
    }
    stored += piece.length;
    if (stored == size) {
      served.countDown();
    }
  }

  void awaitService() throws InterruptedException {
    served.await();
  }
}
