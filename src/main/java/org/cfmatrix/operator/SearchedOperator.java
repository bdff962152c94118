package org.cfmatrix.operator;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;

/** An operator in a search for faint eigenvectors: how faint they may be, and where some are. */
public final class SearchedOperator extends ForwardingOperator<Operator> {
  private final List<Complex> found;
  private final double faintestWeight;

  public SearchedOperator(Operator a, double faintestWeight, List<Complex> found) {
    super(a);
    this.faintestWeight = faintestWeight;
    this.found = found;
  }

  @Override
  public double faintestWeight() {
    return faintestWeight;
  }

  @Override
  public List<Complex> foundEigenvalues() {
    return found;
  }

  @Override
  public void multiply(Vec x, Vec y, Work work) {
    a.multiply(x, y, work);
  }

  @Override
  public double[] multiply(Vec x, Vec y, Work work, int sums, Threads.Reduction then) {
    return a.multiply(x, y, work, sums, then);
  }
}
