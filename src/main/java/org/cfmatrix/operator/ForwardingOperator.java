package org.cfmatrix.operator;

import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.jspecify.annotations.Nullable;

/** An operator with the eigenvalues of another, which it asks for all that is known of them. */
abstract class ForwardingOperator<T extends Operator> implements Operator {
  final T a;

  ForwardingOperator(T a) {
    this.a = a;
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
  public int size() {
    return a.size();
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
  public double cost() {
    return a.cost();
  }

  @Override
  public double noise() {
    return a.noise();
  }

  @Override
  public double bytes() {
    return a.bytes();
  }
}
