package org.cfmatrix.operator;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.jspecify.annotations.Nullable;

/** An operator in a search for faint eigenvectors: how faint they may be, and where some are. */
public final class SearchedOperator implements Operator {
  private final Operator a;
  private final List<Complex> found;
  private final double faintestWeight;

  public SearchedOperator(Operator a, double faintestWeight, List<Complex> found) {
    this.a = a;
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
  public int size() {
    return a.size();
  }

  @Override
  public boolean isReal() {
    return a.isReal();
  }

  @Override
  public boolean isHermitian() {
    return a.isHermitian();
  }

  @Override
  public void multiply(Vec x, Vec y, Work work) {
    a.multiply(x, y, work);
  }

  @Override
  public double[] multiply(Vec x, Vec y, Work work, int sums, Threads.Reduction then) {
    return a.multiply(x, y, work, sums, then);
  }

  @Override
  public Box enclosure() {
    return a.enclosure();
  }

  @Override
  public Box tightEnclosure(Work work) {
    return a.tightEnclosure(work);
  }

  @Override
  public @Nullable Grading grading() {
    return a.grading();
  }

  @Override
  public @Nullable SparseMatrix metric() {
    return a.metric();
  }

  @Override
  public double distortion() {
    return a.distortion();
  }

  @Override
  public double magnitudeOn(Vec x) {
    return a.magnitudeOn(x);
  }

  @Override
  public double noise() {
    return a.noise();
  }

  @Override
  public double cost() {
    return a.cost();
  }

  @Override
  public double bytes() {
    return a.bytes();
  }
}
