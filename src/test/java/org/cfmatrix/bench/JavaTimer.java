package org.cfmatrix.bench;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.Locale;
import org.cfmatrix.Options;
import org.cfmatrix.Result;

/** Times one benchmark problem without a host. Prints seconds, error, route and products. */
public final class JavaTimer {
  private JavaTimer() {}

  public static void main(String[] args) throws IOException {
    Workload workload = new Workload(Paths.get(args[0]));
    double best = Double.POSITIVE_INFINITY;
    double total = 0;
    Result result = null;
    for (int run = 0; run < Integer.getInteger("runs", 5) && total < 20; run++) {
      long start = System.nanoTime();
      result = workload.solve(Options.defaults());
      double seconds = (System.nanoTime() - start) / 1e9;
      best = Math.min(best, seconds);
      total += seconds;
    }
    double error = result.converged() ? workload.error(result) : Double.NaN;
    System.out.printf(
        Locale.ROOT, "%.4g %.1e %s %d%n", best, error, result.route(), result.products());
  }
}
