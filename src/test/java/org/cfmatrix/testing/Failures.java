package org.cfmatrix.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.junit.jupiter.api.function.Executable;

/** Checks of calls that must fail. */
public final class Failures {
  private Failures() {}

  public static CFMatrixException assertFails(Kind kind, Executable call) {
    CFMatrixException failure = assertThrows(CFMatrixException.class, call);
    assertEquals(kind, failure.kind(), failure.getMessage());
    return failure;
  }

  /** Asserts that the input is called invalid, in a message that contains the given part. */
  public static void assertRefused(String part, Executable call) {
    String message = assertFails(Kind.INVALID_INPUT, call).getMessage();
    assertTrue(message.contains(part), message);
  }
}
