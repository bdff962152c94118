package org.cfmatrix.spark.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.IOUtils;
import org.apache.commons.numbers.complex.Complex;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.spark.DistributedFunction;
import org.cfmatrix.spark.DistributedOptions;
import org.cfmatrix.spark.DistributedResult;
import org.cfmatrix.spark.io.Inputs;
import org.cfmatrix.spark.io.Location;
import org.cfmatrix.spark.io.Output;

/** One run: check, start Spark, read, solve, write. */
final class Command {
  private final Arguments arguments;
  private final Function0<MatrixFunction> fn;
  private final String task;
  private final Complex[] times;
  private final DistributedOptions options;
  private final PrintStream err;

  private Command(Arguments arguments, PrintStream err) {
    this.arguments = arguments;
    this.fn = arguments.fn();
    this.task = "f(t A) v for f = " + arguments.functionName() + " and t = " + arguments.time;
    this.times = arguments.times();
    this.options = SolverMessages.rewording(arguments::options);
    this.err = err;
  }

  static Status run(String[] args, PrintStream out, PrintStream err) {
    boolean verbose = false;
    try {
      Arguments arguments = Arguments.parse(args);
      verbose = arguments.verbose;
      if (arguments.help) {
        out.print(IOUtils.toString(Command.class.getResource("usage.txt"), UTF_8));
        return Status.SUCCESS;
      }
      return new Command(arguments, err).execute();
    } catch (Exception | OutOfMemoryError | LinkageError e) {
      if (verbose) {
        e.printStackTrace(err);
      }
      return Failures.report(e, err);
    }
  }

  private Status execute() throws IOException {
    SparkConf conf = SparkSettings.of(arguments);
    Configuration hadoop = SparkSettings.hadoop(conf);
    Location matrix = Location.of(arguments.matrix, hadoop);
    Location vector = Location.of(arguments.vector, hadoop);
    Location target = Location.of(arguments.output, hadoop);
    Inputs inputs = new Inputs(matrix, vector, arguments.firstLabel);
    try (Output output = Output.reserve(target, arguments.overwrite, matrix, vector);
        Progress progress = Progress.start(err, arguments.quiet)) {
      progress.begin("starting Spark on " + conf.get("spark.master"));
      try (SparkSession spark = SparkSession.builder().config(conf).getOrCreate()) {
        progress.watch(spark.sparkContext());
        return solve(inputs.read(spark, output, progress::begin, progress::warn), output, progress);
      }
    }
  }

  private Status solve(Inputs.Tables tables, Output output, Progress progress) throws IOException {
    progress.sayExecutors();
    progress.begin("computing " + task);
    try (DistributedResult result =
        SolverMessages.rewording(
            () ->
                DistributedFunction.atTimes(
                    tables.a, tables.v, fn, times, options.withProgress(progress)))) {
      List<Dataset<Row>> columns = new ArrayList<>();
      for (int k = 0; k < times.length; k++) {
        columns.add(result.value(k));
      }
      progress.begin("writing " + arguments.output);
      output.write(columns, tables, remarks(result));
      progress.finish(
          String.format(
              Locale.ROOT,
              "wrote %s: error estimate %.1e, route %s, %s on %s",
              arguments.output,
              result.errorEstimate(),
              result.route(),
              Progress.count(result.products(), "product"),
              Progress.count(result.partitions(), "partition")));
      if (result.converged()) {
        return Status.SUCCESS;
      }
      err.println("cfmatrix: " + arguments.output + " MISSES THE TOLERANCE. " + message(result));
      return Status.MISSED_TOLERANCE;
    }
  }

  private static String message(DistributedResult result) {
    return SolverMessages.reword(result.message());
  }

  private List<String> remarks(DistributedResult result) {
    List<String> remarks = new ArrayList<>();
    remarks.add("cfmatrix: " + task);
    remarks.add("converged: " + result.converged());
    remarks.add("errorEstimate: " + result.errorEstimate());
    if (!result.converged()) {
      remarks.add("message: " + message(result));
    }
    return remarks;
  }
}
