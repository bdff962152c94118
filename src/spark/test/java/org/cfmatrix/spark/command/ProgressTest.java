package org.cfmatrix.spark.command;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.cfmatrix.Method;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream err = new PrintStream(printed, true);
  private long millis;

  private String lines() {
    return printed.toString().replaceAll("cfmatrix: +", "").replaceAll("\\R", "|");
  }

  @Test
  void iterationsAreThinnedAndShowAnEstimateOnceThereIsOne() {
    try (Progress progress = new Progress(err, false, () -> millis)) {
      for (millis = 0; millis < 4_000; millis += 100) {
        progress.progress(Method.KRYLOV, (int) millis / 100, millis < 1_000 ? 1 : 0.002);
      }
    }
    assertEquals("0.0 s  iteration 0|2.0 s  iteration 20, estimated error 2.0e-03|", lines());
  }

  @Test
  void silenceIsBrokenLessOftenInALongRunAndNotAfterTheEnd() {
    try (Progress progress = new Progress(err, false, () -> millis)) {
      progress.begin("reading");
      for (long seconds : new long[] {9, 10, 19, 300, 319, 320}) {
        millis = 1_000 * seconds;
        progress.breakSilence();
      }
      progress.finish("done");
      millis *= 2;
      progress.breakSilence();
    }
    assertEquals(
        "0.0 s  reading|10.0 s  still reading|300.0 s  still reading|320.0 s  still reading"
            + "|320.0 s  done|",
        lines());
  }

  @Test
  void quietKeepsOnlyWarnings() {
    try (Progress progress = new Progress(err, true, () -> millis)) {
      progress.begin("reading");
      progress.warn("ignoring a column");
      progress.progress(Method.KRYLOV, 1, 0.5);
    }
    assertEquals("warning: ignoring a column|", lines());
  }
}
