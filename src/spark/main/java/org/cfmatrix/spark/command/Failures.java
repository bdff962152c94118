package org.cfmatrix.spark.command;

import java.io.PrintStream;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.util.ShutdownHookManager;
import org.cfmatrix.error.CFMatrixException;

/** Turns whatever was thrown into a short message and a status. */
final class Failures {
  /** How Spark words the loss of an executor, or of the data that one held. */
  private static final Pattern LOST_EXECUTOR =
      Pattern.compile("ExecutorLostFailure|FetchFailed|Checkpoint block");

  private Failures() {}

  static Status report(Throwable thrown, PrintStream err) {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      // A signal has stopped Spark, which cancels its jobs.
      err.println("cfmatrix: interrupted.");
      return Status.FAILURE;
    }
    // Spark wraps what a task throws.
    List<Throwable> chain = ExceptionUtils.getThrowableList(thrown);
    for (Throwable cause : chain) {
      if (cause instanceof CFMatrixException) {
        err.println("cfmatrix: " + cause.getMessage());
        return status((CFMatrixException) cause);
      }
    }
    Throwable root = chain.get(chain.size() - 1);
    String text = String.valueOf(root).split("\n", -1)[0];
    // Spark ends an executor whose heap is full with code 52.
    if (root instanceof OutOfMemoryError || text.contains("exited with code 52")) {
      err.println("cfmatrix: Spark ran out of memory. " + SolverMessages.MORE_MEMORY);
    } else if (LOST_EXECUTOR.matcher(String.valueOf(root)).find()) {
      err.println(
          "cfmatrix: Spark kept losing executors, as it does when they lack memory."
              + " Raise --executor-memory or --partitions; --verbose shows the cause.");
    } else if (root instanceof IncompatibleClassChangeError) {
      err.println("cfmatrix: this Spark is neither 3.5 nor 4.x. Add --no-spark-submit. " + text);
    } else {
      err.println("cfmatrix: the run failed, and --verbose shows more: " + text);
    }
    return Status.FAILURE;
  }

  private static Status status(CFMatrixException e) {
    switch (e.kind()) {
      case INVALID_INPUT:
      case DOMAIN:
      case OVERFLOW:
        return Status.BAD_INPUT;
      default:
        return Status.FAILURE;
    }
  }
}
