package org.cfmatrix.spark.command;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.function.Function0;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.spark.DistributedOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The command line. Its help is usage.txt, which the script shows without building anything. */
final class Arguments {
  @Option(names = "--matrix", required = true, paramLabel = "FILE")
  String matrix = "";

  @Option(names = "--vector", required = true, paramLabel = "FILE")
  String vector = "";

  @Option(names = "--output", required = true, paramLabel = "FILE")
  String output = "";

  @Option(names = "--overwrite")
  boolean overwrite;

  @Option(names = "--first-label", paramLabel = "0|1")
  @Nullable Integer firstLabel;

  @Option(names = "--function", paramLabel = "NAME")
  @Nullable String function;

  @Option(names = "--power", paramLabel = "ALPHA")
  @Nullable Double power;

  @Option(names = "--time", paramLabel = "LIST")
  String time = "1";

  @Option(names = "--tolerance", paramLabel = "X")
  @Nullable Double tolerance;

  @Option(names = "--max-iterations", paramLabel = "N")
  @Nullable Integer maxIterations;

  @Option(names = "--partitions", paramLabel = "N")
  @Nullable Integer partitions;

  @Option(names = "--master", paramLabel = "URL")
  @Nullable String master;

  @Option(names = "--conf", paramLabel = "KEY=VALUE")
  Map<String, String> conf = new LinkedHashMap<>();

  @Option(names = "--executor-memory", paramLabel = "SIZE")
  @Nullable String executorMemory;

  @Option(names = "--quiet")
  boolean quiet;

  @Option(names = "--verbose")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true)
  boolean help;

  static Arguments parse(String... args) {
    Arguments arguments = new Arguments();
    try {
      new CommandLine(arguments).setExpandAtFiles(false).parseArgs(args);
    } catch (ParameterException e) {
      throw CFMatrixException.invalidInput(e.getMessage() + ". See --help.");
    }
    if (arguments.firstLabel != null && arguments.firstLabel != 0 && arguments.firstLabel != 1) {
      throw CFMatrixException.invalidInput(
          "--first-label is " + arguments.firstLabel + ". Use 0 or 1.");
    }
    if (!arguments.help && (arguments.matrix.isEmpty() || arguments.vector.isEmpty())) {
      throw CFMatrixException.invalidInput("--matrix or --vector is empty. Name a file.");
    }
    return arguments;
  }

  /** The function, as each executor makes it for itself. */
  Function0<MatrixFunction> fn() {
    String name = function;
    Double alpha = power;
    if (name != null && alpha == null) {
      return () -> MatrixFunction.named(name);
    }
    if (name == null && alpha != null) {
      return () -> MatrixFunction.power(alpha);
    }
    throw CFMatrixException.invalidInput("Give either --function NAME or --power ALPHA.");
  }

  /** The name of the function, which is thereby checked. */
  String functionName() {
    try {
      return (power != null ? MatrixFunction.power(power) : MatrixFunction.named("" + function))
          .toString();
    } catch (CFMatrixException e) {
      throw CFMatrixException.invalidInput(
          power != null
              ? "--power is " + power + ". Use a number from -50 to 50."
              : ("--function '" + function + "' is not known. Use exp, sqrt, invsqrt, inv, log,")
                  + " sign, cos, sin, cosh, sinh, tanh or phi1 to phi30; for a power, use --power.");
    }
  }

  Complex[] times() {
    return Times.parse(time);
  }

  DistributedOptions options() {
    DistributedOptions options = DistributedOptions.defaults();
    if (tolerance != null) {
      options = options.withTolerance(tolerance);
    }
    if (maxIterations != null) {
      options = options.withMaxIterations(maxIterations);
    }
    return partitions == null ? options : options.withPartitions(partitions);
  }
}
