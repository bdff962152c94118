package org.cfmatrix.spark.command;

import java.util.function.Supplier;
import org.cfmatrix.error.CFMatrixException;

/**
 * Rewrites the library's messages, which name its options, so that they name only the command's.
 */
final class SolverMessages {
  static final String MORE_MEMORY =
      "Raise --executor-memory (--driver-memory for local[...]) or --partitions.";

  private SolverMessages() {}

  static String reword(String message) {
    return message
        .replaceAll("(?s)Raise the heap.*", MORE_MEMORY)
        .replaceAll("To take a negative eigenvalue from above[^.]*\\. Or shift", "Shift")
        .replaceAll("\\bTolerance\\b", "--tolerance")
        .replaceAll("\\bMaxIterations\\b", "--max-iterations")
        .replaceAll("\\bPartitions\\b", "--partitions")
        .replaceAll("\\bfn\\b", "f");
  }

  /** Only for calls of the library: other messages hold file names, which must stay as they are. */
  static <T> T rewording(Supplier<T> call) {
    try {
      return call.get();
    } catch (CFMatrixException e) {
      CFMatrixException reworded =
          new CFMatrixException(e.kind(), reword(String.valueOf(e.getMessage())));
      reworded.initCause(e);
      throw reworded;
    }
  }
}
