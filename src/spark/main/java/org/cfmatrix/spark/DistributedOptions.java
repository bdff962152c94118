package org.cfmatrix.spark;

import org.cfmatrix.ProgressListener;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Checks;

/** The options of {@link DistributedFunction}. Each {@code with} method returns a changed copy. */
public final class DistributedOptions {
  private static final int MOST_PARTITIONS = 100_000;

  private static final DistributedOptions DEFAULTS =
      new DistributedOptions(new Settings().tolerance, 0, 0, (method, iterations, error) -> {});

  final double tolerance;
  final int maxIterations;
  final int partitions;
  final ProgressListener progress;

  private DistributedOptions(
      double tolerance, int maxIterations, int partitions, ProgressListener progress) {
    this.tolerance = tolerance;
    this.maxIterations = maxIterations;
    this.partitions = partitions;
    this.progress = progress;
  }

  /** Returns the defaults: tolerance 1e-10, and everything else chosen for the problem. */
  public static DistributedOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the relative 2-norm error that each result may have against the true f(A)v. */
  public DistributedOptions withTolerance(double value) {
    return new DistributedOptions(Checks.tolerance(value), maxIterations, partitions, progress);
  }

  /** Limits the steps of the recurrences. */
  public DistributedOptions withMaxIterations(int count) {
    Checks.within(count, 1, Integer.MAX_VALUE, "MaxIterations");
    return new DistributedOptions(tolerance, count, partitions, progress);
  }

  /**
   * Sets the number of blocks of rows. With 1, one task runs the local library, and that is the
   * default for a matrix that fits. Equal numbers give equal bits on the same version of Java.
   */
  public DistributedOptions withPartitions(int count) {
    Checks.within(count, 1, MOST_PARTITIONS, "Partitions");
    return new DistributedOptions(tolerance, maxIterations, count, progress);
  }

  /** Sets a listener for the steps taken and the estimated error. It runs on the driver. */
  public DistributedOptions withProgress(ProgressListener listener) {
    Checks.present(listener, "The progress listener");
    return new DistributedOptions(tolerance, maxIterations, partitions, listener);
  }
}
