package org.cfmatrix.bridge;

import org.cfmatrix.Columns;
import org.cfmatrix.ProgressListener;
import org.cfmatrix.runtime.Interruption;

/**
 * Runs a call that is likely to be short on the host's own thread, since waking a worker would take
 * longer. Ctrl-C has to wait meanwhile, so a call that outlasts its moment starts again as a {@link
 * Job}. In a loop that happens once: after a long call, the next starts as a job.
 */
final class BriefCall {
  private static final long MOMENT_NANOSECONDS = 30_000_000;

  /** Beside a call of this length, waking a worker does not count. */
  private static final long LONG_NANOSECONDS = 10_000_000;

  /** It decides only which thread works, and never a result. The first call loads its classes. */
  private static volatile boolean latestWasLong = true;

  private BriefCall() {}

  /**
   * Returns the entries of a converged result as a {@code double[]}, column by column, with any
   * imaginary parts after all real ones. For a result that is long in coming or misses the
   * tolerance, it returns a job, which the host runs in the usual way.
   */
  static Object run(Job.Task task) {
    HostResult result;
    try {
      result =
          latestWasLong
              ? null
              : (HostResult)
                  Interruption.briefly(
                      MOMENT_NANOSECONDS, () -> timed(task, (method, count, error) -> {}));
    } catch (RuntimeException | OutOfMemoryError e) {
      throw Workers.forHost(e);
    }
    if (result == null) {
      return new Job(listener -> timed(task, listener));
    }
    return result.converged() ? stacked(result.details().value()) : new Job(listener -> result);
  }

  private static Object timed(Job.Task task, ProgressListener listener) {
    long start = System.nanoTime();
    try {
      return task.run(listener);
    } finally {
      latestWasLong = System.nanoTime() - start > LONG_NANOSECONDS;
    }
  }

  private static double[] stacked(Columns y) {
    int count = y.count();
    boolean real = y.isReal();
    double[] entries = new double[(real ? 1 : 2) * count * y.rows()];
    for (int j = 0; j < count; j++) {
      y.copyReal(j, entries, j * y.rows());
      if (!real) {
        y.copyImaginary(j, entries, (count + j) * y.rows());
      }
    }
    return entries;
  }
}
