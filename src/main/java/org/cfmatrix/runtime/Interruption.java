package org.cfmatrix.runtime;

import java.util.function.Supplier;
import org.cfmatrix.error.CFMatrixException;
import org.jspecify.annotations.Nullable;

/** Lets long loops stop when their thread is interrupted, or has only a moment to spare. */
public final class Interruption {
  private static final ThreadLocal<@Nullable Long> DEADLINE = new ThreadLocal<>();

  private Interruption() {}

  /**
   * Runs work on a thread that cannot be interrupted, such as the host's own.
   *
   * @return the work's value, or null if it was not done in time
   */
  public static <T> @Nullable T briefly(long nanoseconds, Supplier<T> work) {
    DEADLINE.set(System.nanoTime() + nanoseconds);
    try {
      return work.get();
    } catch (CFMatrixException e) {
      if (e.kind() != CFMatrixException.Kind.INTERRUPTED) {
        throw e;
      }
      return null;
    } finally {
      DEADLINE.remove();
    }
  }

  /** Throws if the current thread has been interrupted, and leaves its flag set. */
  public static void check() {
    Long deadline = DEADLINE.get();
    stopIf(
        Thread.currentThread().isInterrupted()
            || (deadline != null && System.nanoTime() - deadline > 0));
  }

  static void stopIf(boolean stop) {
    if (stop) {
      throw new CFMatrixException(
          CFMatrixException.Kind.INTERRUPTED, "The computation was interrupted.");
    }
  }
}
