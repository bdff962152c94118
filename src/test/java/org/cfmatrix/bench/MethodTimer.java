package org.cfmatrix.bench;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Locale;
import org.cfmatrix.Columns;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Interruption;

/**
 * Times auto and the forced methods in turns, in one process. For each file it prints the unknowns,
 * auto's route, and the seconds of auto, krylov, multigrid and direct; Infinity stands for a method
 * that fails, disagrees with auto, or is too slow to matter.
 */
public final class MethodTimer {
  private static final Method[] METHODS = {
    Method.AUTO, Method.KRYLOV, Method.MULTIGRID, Method.DIRECT
  };

  private static final double LARGEST_DIFFERENCE = 1e-9;
  private static final double LONGEST_SECONDS = 30;

  /** A method is stopped after this multiple of the best time so far, and time for the compiler. */
  private static final double SLOWEST_RIVAL = 1.5;

  private static final double GRACE_SECONDS = 0.15;

  private final Workload workload;
  private final double[] best = new double[METHODS.length];
  private Result auto;

  private MethodTimer(Workload workload) {
    this.workload = workload;
    Arrays.fill(best, Double.POSITIVE_INFINITY);
  }

  public static void main(String[] args) throws IOException {
    for (String file : args) {
      MethodTimer timer = new MethodTimer(new Workload(Paths.get(file)));
      for (int round = 0; round < Integer.getInteger("runs", 5); round++) {
        for (int i = 0; i < METHODS.length; i++) {
          if (round == 0 || Double.isFinite(timer.best[i])) {
            timer.time(i);
          }
        }
      }
      System.out.print(timer.workload.size() + " ");
      System.out.print(timer.auto == null ? "none" : timer.auto.route());
      Arrays.stream(timer.best).forEach(time -> System.out.printf(Locale.ROOT, " %.4g", time));
      System.out.println();
    }
  }

  private void time(int index) {
    double rival = SLOWEST_RIVAL * Arrays.stream(best).min().getAsDouble() + GRACE_SECONDS;
    double limit = index == 0 ? LONGEST_SECONDS : Math.min(LONGEST_SECONDS, rival);
    Options options = Options.defaults().withMethod(METHODS[index]);
    long start = System.nanoTime();
    Result result;
    try {
      result = Interruption.briefly((long) (1e9 * limit), () -> workload.solve(options));
    } catch (CFMatrixException refusal) {
      return;
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (result != null && result.converged()) {
      auto = index == 0 ? result : auto;
      if (auto == null || agree(auto.value(), result.value())) {
        best[index] = Math.min(best[index], seconds);
      }
    }
  }

  private static boolean agree(Columns x, Columns y) {
    double difference = 0;
    double norm = 0;
    for (int j = 0; j < x.count(); j++) {
      double[][] parts = {x.real(j), y.real(j), x.imaginary(j), y.imaginary(j)};
      for (int i = 0; i < x.rows(); i++) {
        difference += square(parts[0][i] - parts[1][i]) + square(parts[2][i] - parts[3][i]);
        norm += square(parts[0][i]) + square(parts[2][i]);
      }
    }
    return difference <= square(LARGEST_DIFFERENCE) * norm;
  }

  private static double square(double x) {
    return x * x;
  }
}
