package org.cfmatrix.spark.command;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.PrintStream;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.LongSupplier;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.SparkStatusTracker;
import org.cfmatrix.Method;
import org.cfmatrix.ProgressListener;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** Says what the command is doing, in whole lines, which suit a terminal and a log alike. */
final class Progress implements ProgressListener, AutoCloseable {
  private static final long TICK_MILLIS = 1_000;
  private static final long MILLIS_BETWEEN_ITERATIONS = 2_000;
  private static final long LONGEST_SILENCE_MILLIS = 10_000;

  /** Those gaps are multiplied by one more for each such span, so a long run has a short log. */
  private static final long SLOWING_MILLIS = 300_000;

  /** The solver runs thousands of shorter stages, whose tasks tell nothing. */
  private static final long LONG_STAGE_MILLIS = 3_000;

  private final PrintStream err;
  private final boolean quiet;
  private final LongSupplier clock;
  private final Timer timer = new Timer("cfmatrix progress", true);
  private long lastLine;
  private String step = "";
  private boolean iterating;
  private @Nullable SparkStatusTracker tracker;

  /** The clock gives the milliseconds since the start. */
  Progress(PrintStream err, boolean quiet, LongSupplier clock) {
    this.err = err;
    this.quiet = quiet;
    this.clock = clock;
  }

  static Progress start(PrintStream err, boolean quiet) {
    long start = System.nanoTime();
    Progress progress =
        new Progress(err, quiet, () -> NANOSECONDS.toMillis(System.nanoTime() - start));
    TimerTask tick =
        new TimerTask() {
          @Override
          public void run() {
            progress.breakSilence();
          }
        };
    progress.timer.schedule(tick, TICK_MILLIS, TICK_MILLIS);
    return progress;
  }

  synchronized void watch(SparkContext spark) {
    tracker = spark.statusTracker();
  }

  /** Spark's tracker hears of the executors with a delay, so this is for after the first job. */
  synchronized void sayExecutors() {
    // The driver is listed too.
    int executors = tracker == null ? 0 : tracker.getExecutorInfos().length - 1;
    if (executors > 0) {
      say("running on " + count(executors, "executor"));
    }
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Names what goes on until the next step, as in "reading A.mtx". */
  synchronized void begin(String next) {
    step = next;
    say(next);
  }

  /** Says the last line. */
  synchronized void finish(String line) {
    step = "";
    say(line);
  }

  /** Even --quiet shows these, because the result may not be the one that was meant. */
  synchronized void warn(String line) {
    err.println("cfmatrix: warning: " + line);
  }

  @Override
  public synchronized void progress(Method method, int iterations, double error) {
    if (!iterating || wasSilentFor(MILLIS_BETWEEN_ITERATIONS)) {
      // The solver reports 1 while it is sure of no digit.
      String estimate = String.format(Locale.ROOT, ", estimated error %.1e", error);
      say("iteration " + iterations + (error < 1 ? estimate : ""));
    }
    iterating = true;
  }

  synchronized void breakSilence() {
    if (!step.isEmpty() && wasSilentFor(LONGEST_SILENCE_MILLIS)) {
      say("still " + step + tasksOfLongStage());
    }
  }

  private String tasksOfLongStage() {
    if (tracker != null) {
      for (int id : tracker.getActiveStageIds()) {
        Option<SparkStageInfo> found = tracker.getStageInfo(id);
        if (found.isDefined()
            && System.currentTimeMillis() - found.get().submissionTime() >= LONG_STAGE_MILLIS) {
          SparkStageInfo stage = found.get();
          return ": "
              + stage.numCompletedTasks()
              + " of "
              + count(stage.numTasks(), "task")
              + " done";
        }
      }
    }
    return "";
  }

  private boolean wasSilentFor(long millis) {
    return clock.getAsLong() - lastLine >= millis * (1 + lastLine / SLOWING_MILLIS);
  }

  private void say(String line) {
    lastLine = clock.getAsLong();
    if (!quiet) {
      err.printf(Locale.ROOT, "cfmatrix: %5.1f s  %s%n", lastLine / 1e3, line);
    }
  }

  @Override
  public synchronized void close() {
    timer.cancel();
    step = "";
  }
}
