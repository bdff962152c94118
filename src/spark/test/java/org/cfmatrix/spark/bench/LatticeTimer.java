package org.cfmatrix.spark.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.LongStream;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.spark.DistributedFunction;
import org.cfmatrix.spark.DistributedOptions;
import org.cfmatrix.spark.DistributedResult;
import org.cfmatrix.spark.testing.Lattice;
import org.cfmatrix.spark.testing.Sample;
import org.cfmatrix.spark.testing.Sessions;
import org.cfmatrix.spark.testing.Traffic;

/**
 * Times exp(t A) v on a {@link Lattice}. The arguments are its side, its axes, t, and the megabytes
 * of each of two executors, or 0 for the local library. Prints seconds, error and details.
 */
public final class LatticeTimer {
  private LatticeTimer() {}

  /** The time, steps and shuffled bytes when progress is reported. */
  private static final class Mark {
    final long nanos = System.nanoTime();
    final int steps;
    final long bytes;

    Mark(int steps, Traffic traffic) {
      this.steps = steps;
      bytes = traffic.settle().shuffledBytes;
    }
  }

  public static void main(String[] args) {
    Lattice lattice = new Lattice(Integer.parseInt(args[0]), Integer.parseInt(args[1]));
    double t = Double.parseDouble(args[2]);
    int megabytes = Integer.parseInt(args[3]);
    if (megabytes == 0) {
      local(lattice, t);
      return;
    }
    try (SparkSession spark = Sessions.processes(2, megabytes)) {
      Path folder = Sessions.TARGET.resolve("lattice-" + args[0] + "-" + args[1]);
      if (!Files.exists(folder.resolve("v/_SUCCESS"))) {
        lattice.matrix(spark).write().mode("overwrite").parquet(folder + "/A");
        lattice.vector(spark).write().mode("overwrite").parquet(folder + "/v");
      }
      distributed(spark, lattice, t, folder);
    }
  }

  private static void local(Lattice lattice, double t) {
    SquareMatrix a = lattice.local();
    Columns v =
        Columns.of(LongStream.range(0, lattice.size).mapToDouble(lattice::vector).toArray());
    long start = System.nanoTime();
    Result y = CFMatrixFunction.solve(a, v, MatrixFunction.exp(Sample.real(t)), Options.defaults());
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf(
        Locale.ROOT, "%.4g %.1e %s %d%n", seconds, y.errorEstimate(), y.route(), y.products());
  }

  private static void distributed(SparkSession spark, Lattice lattice, double t, Path folder) {
    Traffic traffic = new Traffic(spark);
    Mark[] marks = new Mark[2];
    DistributedOptions options =
        DistributedOptions.defaults()
            .withProgress(
                (method, steps, error) ->
                    marks[marks[0] == null ? 0 : 1] = new Mark(steps, traffic));
    long start = System.nanoTime();
    try (DistributedResult y =
        DistributedFunction.solve(
            spark.read().parquet(folder + "/A"),
            spark.read().parquet(folder + "/v"),
            () -> MatrixFunction.exp(Sample.real(t)),
            options)) {
      double seconds = (System.nanoTime() - start) / 1e9;
      double steps = marks[1].steps - marks[0].steps;
      System.out.printf(
          Locale.ROOT,
          "%.4g %.1e %d %d %d %.4g %.0f %d%n",
          seconds,
          y.converged() ? lattice.error(y.value(), t) : Double.NaN,
          y.products(),
          y.partitions(),
          y.stepsPerStage(),
          (marks[1].nanos - marks[0].nanos) / 1e9 / steps,
          (marks[1].bytes - marks[0].bytes) / steps,
          marks[0].bytes);
    }
  }
}
