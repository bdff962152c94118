package org.cfmatrix.spark.batch;

import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.concurrent.Callable;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Checks;

/** Checks and calls the caller's lambdas, with failures that name the argument. */
final class Arguments {
  private Arguments() {}

  /** Throws unless the lambda can be sent to the executors. */
  static void requireSerializable(Object lambda, String name) {
    try (ObjectOutputStream out = new ObjectOutputStream(new Discarding())) {
      out.writeObject(Checks.present(lambda, name));
    } catch (NotSerializableException e) {
      throw caused(
          name
              + " cannot be sent to the executors, since it holds a "
              + e.getMessage()
              + ", which is not Serializable. Make that object inside the lambda, and capture only"
              + " local variables such as numbers, strings and arrays.",
          e);
    } catch (IOException e) {
      throw caused(name + " cannot be sent to the executors: " + e + ".", e);
    }
  }

  /** Returns the lambda's value, which is not null. */
  static <T> T call(Callable<T> lambda, String name) {
    T value;
    try {
      value = lambda.call();
    } catch (CFMatrixException e) {
      throw e;
    } catch (Exception | AssertionError | StackOverflowError e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      StackTraceElement[] trace = e.getStackTrace();
      throw caused(name + " threw " + e + (trace.length == 0 ? "" : " at " + trace[0]) + ".", e);
    }
    if (value == null) {
      throw CFMatrixException.invalidInput(name + " returned null. Return a value.");
    }
    return value;
  }

  private static CFMatrixException caused(String message, Throwable cause) {
    CFMatrixException failure = CFMatrixException.invalidInput(message);
    failure.initCause(cause);
    return failure;
  }

  private static final class Discarding extends OutputStream {
    @Override
    public void write(int b) {}

    @Override
    public void write(byte[] bytes, int offset, int length) {}
  }
}
