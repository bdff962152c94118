package org.cfmatrix.precise;

import org.cfmatrix.runtime.Threads;

/** A matrix on the fast kernels for doubles, within one perturbed run. */
abstract class KernelMatrix extends NumberMatrix {
  final Perturbation perturbation;
  final Threads threads;
  double log2OfDeterminant;

  KernelMatrix(Perturbation perturbation, Threads threads) {
    this.perturbation = perturbation;
    this.threads = threads;
  }

  /** These rows and the same columns, with zeros for a negative index. */
  abstract NumberMatrix select(int[] indices);

  @Override
  final int size() {
    return rounded().size();
  }

  @Override
  final boolean isComponentwise() {
    return false;
  }

  @Override
  final NumberMatrix timesSparse(NumberMatrix other) {
    return times(other);
  }

  @Override
  final double log2OfDeterminant() {
    return log2OfDeterminant;
  }

  @Override
  final double log2OfNorm() {
    return log2(rounded().oneNorm());
  }

  @Override
  final double diagonal(int i) {
    return rounded().column(i).re()[i];
  }

  @Override
  final double detuning() {
    return perturbation.detuning();
  }

  @Override
  final boolean isCheck() {
    return !perturbation.isExact();
  }

  @Override
  final int spareTerms() {
    return perturbation.spareTerms();
  }
}
