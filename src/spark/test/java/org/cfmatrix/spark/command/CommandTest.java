package org.cfmatrix.spark.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.SparkException;
import org.cfmatrix.runtime.Heap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Option;

/** The program in this process. A word that begins with @ names a file of the workspace. */
class CommandTest {
  private static final int N = 50;
  private static final String FILES = "--matrix @A.mtx --vector @v.mtx --output @y.mtx ";

  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream stream = new PrintStream(printed, true);
  private Workspace work;

  @BeforeEach
  void writeInputs(@TempDir Path folder) throws IOException {
    work = new Workspace(folder);
    work.writeLaplacian(N, 20);
  }

  private String run(Status expected, String line) {
    printed.reset();
    String[] args = line.split(" ");
    Arrays.setAll(args, k -> args[k].replace("@", work.folder + "/"));
    Status status = Command.run(args, stream, stream);
    String text = new String(printed.toByteArray(), UTF_8);
    assertEquals(expected, status, text);
    assertFalse(text.contains("\tat "), text);
    return text;
  }

  @Test
  void eachTimeGivesAColumn() throws IOException {
    assertEquals("", run(Status.SUCCESS, FILES + "--function exp --time -10i,-1 --quiet"));
    double lambda = Workspace.eigenvalue(N, 20);
    double[] expected = new double[2 + 4 * N];
    expected[0] = N;
    expected[1] = 2;
    for (int i = 1; i <= N; i++) {
      double v = Workspace.mode(N, 20, i);
      expected[2 * i] = Math.cos(10 * lambda) * v;
      expected[2 * i + 1] = -Math.sin(10 * lambda) * v;
      expected[2 * (N + i)] = Math.exp(-lambda) * v;
    }
    assertArrayEquals(expected, work.numbers("y.mtx"), 1e-9);
    assertTrue(work.read("y.mtx").contains("\n% converged: true\n"));
  }

  @Test
  void aParquetResultServesAsTheNextVector() throws IOException {
    String common = "--matrix @A.mtx --partitions 2 --tolerance 1e-11 --first-label 0 ";
    run(Status.SUCCESS, common + "--vector @v.mtx --function exp --time -1 --output @w.parquet");
    run(Status.SUCCESS, common + "--vector @w.parquet --power 2 --output @y.mtx");
    double lambda = Workspace.eigenvalue(N, 20);
    double[] y = work.numbers("y.mtx");
    for (int i = 1; i <= N; i++) {
      assertEquals(lambda * lambda * Math.exp(-lambda) * Workspace.mode(N, 20, i), y[i + 1], 1e-9);
    }
  }

  @Test
  void aResultThatMissesTheToleranceIsWrittenAndSaysSo() throws IOException {
    work.writeLaplacian(N, 1, 5, 9, 14, 20, 27, 33, 41, 48);
    String text =
        run(
            Status.MISSED_TOLERANCE,
            FILES + "--function exp --time -5 --max-iterations 3 --partitions 2 --quiet");
    assertTrue(text.contains("y.mtx MISSES THE TOLERANCE"), text);
    assertTrue(text.contains("raise --max-iterations"), text);
    assertTrue(work.read("y.mtx").contains("\n% converged: false\n"));
    assertEquals(2 + N, work.numbers("y.mtx").length);
  }

  @Test
  void aRefusalByTheSolverKeepsTheOldOutput() throws IOException {
    work.write("y.mtx", "old");
    work.write("A.mtx", "%%MatrixMarket matrix coordinate real general\n50 50 1\n1 2 1\n");
    String text = run(Status.BAD_INPUT, FILES + "--function cos --overwrite --partitions 2");
    assertTrue(text.contains("not Hermitian") && text.contains("set --partitions to 1"), text);
    assertEquals("old", work.read("y.mtx"));
    assertEquals(Arrays.asList("A.mtx", "v.mtx", "y.mtx"), work.names());
  }

  @Test
  void anUndefinedResultIsRefusedWithoutAdviceThatTheCommandCannotTake() throws IOException {
    String text = run(Status.BAD_INPUT, FILES + "--function log --time -1");
    assertTrue(text.contains("branch cut of the function. Shift A"), text);
    assertEquals(Arrays.asList("A.mtx", "v.mtx"), work.names());
  }

  @Test
  void everyFunctionThatIsAdvertisedIsKnown() {
    for (String name :
        "exp sqrt invsqrt log sign cos sin cosh sinh tanh phi1 phi30".split(" ", -1)) {
      assertEquals(name, Arguments.parse((FILES + "--function " + name).split(" ")).functionName());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--matrix @A.mtx | Missing required options",
        FILES + "--function exp --tme 1 | --tme",
        FILES + "--time 1 | either --function NAME or --power",
        FILES + "--function exp --power 2 | either --function NAME or --power",
        FILES + "--function expm | is not known. Use exp,",
        FILES + "--power 51 | from -50 to 50",
        FILES + "--function exp --time one | --time has",
        FILES + "--function exp --tolerance 2 | --tolerance is 2.0. Use a number between 0 and 1",
        FILES + "--function exp --partitions many | --partitions",
        FILES + "--function exp --partitions 0 | --partitions is 0",
        FILES + "--function exp --max-iterations 0 | --max-iterations is 0",
        "--matrix @A.mtx --vector @v.mtx --output file:@v.mtx --function exp | the input",
        FILES + "--function exp --first-label 2 | Use 0 or 1",
        FILES + "--function exp --master local[two] | is not known. Use local[THREADS]",
        FILES + "--function exp --master local-cluster[2,1,256] | at least 450 MB",
        FILES + "--function exp --master local-cluster[2,1,512] --executor-memory 1g | of 1024 MB",
        "--matrix @B.mtx --vector @v.mtx --output @y.mtx --function exp | B.mtx does not exist",
        "--matrix @v.mtx --vector @A.mtx --output @y.mtx --function exp | Give a square matrix",
        "--matrix @A.mtx --vector @v.mtx --output @v.mtx --function exp --overwrite | the input",
      })
  void aMistakeIsRefusedBeforeSparkStarts(String line, String fragment) throws IOException {
    String text = run(Status.BAD_INPUT, line);
    assertTrue(text.contains(fragment), text);
    assertFalse(text.contains("starting Spark"), text);
    assertEquals(Arrays.asList("A.mtx", "v.mtx"), work.names());
  }

  @Test
  void aFullHeapNamesTheOptionsThatHelp() {
    Throwable thrown = new SparkException("Job aborted", new OutOfMemoryError("Java heap space"));
    assertEquals(Status.FAILURE, Failures.report(thrown, stream));
    assertTrue(printed.toString().contains("Raise --executor-memory"), printed.toString());
    String library = SolverMessages.reword(Heap.exhausted().getMessage());
    assertTrue(library.endsWith("are free. " + SolverMessages.MORE_MEMORY), library);
  }

  @Test
  void lostExecutorsNameTheOptionsThatHelp() {
    String reason =
        "Most recent failure reason:\norg.apache.spark.shuffle.MetadataFetchFailedException";
    assertEquals(Status.FAILURE, Failures.report(new SparkException(reason), stream));
    assertTrue(printed.toString().contains("Raise --executor-memory"), printed.toString());
  }

  @Test
  void theHelpNamesEveryOption() {
    String help = run(Status.SUCCESS, "--help");
    for (Field field : Arguments.class.getDeclaredFields()) {
      for (Option option : field.getAnnotationsByType(Option.class)) {
        assertTrue(help.contains("\n  " + option.names()[0]), field.getName());
      }
    }
  }
}
