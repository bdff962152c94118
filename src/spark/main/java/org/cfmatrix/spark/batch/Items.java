package org.cfmatrix.spark.batch;

import java.util.concurrent.Callable;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.cfmatrix.MatrixAccess;
import org.cfmatrix.Options;
import org.cfmatrix.ProgressListener;
import org.cfmatrix.Result;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Interruption;

/** Runs items within a task, and tells the failure of an item from the end of its task. */
final class Items {
  /** Items share the read lock; one that has run out of memory takes the write lock. */
  private static final ReadWriteLock HEAP = new ReentrantReadWriteLock(true);

  /** The start of the remedy in the messages of {@link Heap}, which does not suit Spark. */
  private static final String LOCAL_REMEDY = "Raise the heap and restart";

  private Items() {}

  /**
   * Gives the options the task's cores, unless they have a limit, and makes them stop the iteration
   * of a killed task: by default Spark only sets a flag, and does not interrupt the thread.
   */
  static Options forTasks(Options given, int cores) {
    ProgressListener own = MatrixAccess.progress(given);
    Options stopping =
        given.withProgress(
            (method, iterations, residual) -> {
              stopIfKilled();
              if (own != null) {
                own.progress(method, iterations, residual);
              }
            });
    return MatrixAccess.limitsThreads(given) ? stopping : stopping.withThreads(cores);
  }

  /**
   * Returns the item's result.
   *
   * @throws CFMatrixException if the item fails; of the kind {@code INTERRUPTED} if its task has to
   */
  static Result solve(Callable<Result> item) throws InterruptedException {
    try {
      return attempt(item, HEAP.readLock());
    } catch (CFMatrixException e) {
      if (e.kind() != Kind.OUT_OF_MEMORY) {
        throw e;
      }
      // The memory may have been taken by the items of other tasks.
      return attempt(item, HEAP.writeLock());
    }
  }

  private static Result attempt(Callable<Result> item, Lock lock) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      stopIfKilled();
      return withinHeap(() -> Arguments.call(item, "The computation"));
    } catch (CFMatrixException e) {
      // Code of the caller's may report an interrupt as any exception.
      stopIfKilled();
      Interruption.check();
      throw e;
    } finally {
      lock.unlock();
    }
  }

  /** Reports a lack of memory with the remedy for an executor. */
  static <T> T withinHeap(Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw withRemedy(Heap.exhausted());
    } catch (CFMatrixException e) {
      throw withRemedy(e);
    }
  }

  private static CFMatrixException withRemedy(CFMatrixException e) {
    String message = String.valueOf(e.getMessage());
    int at = message.indexOf(LOCAL_REMEDY);
    return e.kind() != Kind.OUT_OF_MEMORY || at < 0
        ? e
        : new CFMatrixException(
            e.kind(), message.substring(0, at) + "Raise spark.executor.memory.");
  }

  private static void stopIfKilled() {
    TaskContext task = TaskContext.get();
    if (task != null && task.isInterrupted()) {
      throw new TaskKilledException("The batch was cancelled.");
    }
  }
}
