package org.cfmatrix.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

class OutputTest extends FileTestBase {
  private static final List<String> REMARKS = singletonList("a remark");
  private static final String SEVEN = ARRAY + "% a remark\n1 1\n7.0\n";

  private static Dataset<Row> column(String rows) {
    return table("row, value", rows).selectExpr("bigint(row) as row", "double(value) as value");
  }

  private static void write(Output output, long size, long shift, List<Dataset<Row>> columns)
      throws IOException {
    output.write(columns, new Inputs.Tables(null, null, size, shift), REMARKS);
  }

  private void write(String name, boolean overwrite, long size, Dataset<Row> column)
      throws IOException {
    try (Output output = Output.reserve(at(name), overwrite)) {
      write(output, size, 0, singletonList(column));
    }
  }

  @Test
  void absentRowsAreZerosInEveryColumn() throws IOException {
    // Five partitions, of which some are empty.
    Dataset<Row> first =
        spark
            .range(0, 10, 1, 5)
            .where("id in (2, 3, 7)")
            .selectExpr("id as row", "id / 2 as value");
    try (Output output = Output.reserve(at("y 12:00.mtx"), false)) {
      write(output, 8, 0, Arrays.asList(first, first.selectExpr("row", "-value as value")));
    }
    assertEquals(
        ARRAY
            + "% a remark\n8 2\n"
            + "0 1.0 1.5 0 0 0 3.5 0 0 -1.0 -1.5 0 0 0 -3.5 0 ".replace(' ', '\n'),
        text("y 12:00.mtx"));
    assertEquals(singletonList("y 12:00.mtx"), namesIn(folder));
  }

  @Test
  void aComplexResultIsCompressedOnRequest() throws IOException {
    Dataset<Row> y = column("(1, 1), (3, 2)").coalesce(1).selectExpr("*", "-value as imaginary");
    write("y.mtx.gz", false, 3, y);
    try (InputStream in = new GZIPInputStream(Files.newInputStream(folder.resolve("y.mtx.gz")))) {
      assertEquals(
          ARRAY.replace("real", "complex") + "% a remark\n3 1\n1.0 -1.0\n0 0\n2.0 -2.0\n",
          IOUtils.toString(in, UTF_8));
    }
  }

  @Test
  void aHugeAndAlmostEmptyResultIsWrittenByCoordinates() throws IOException {
    write("y.mtx", false, 1L << 40, column("(2, 1), (5000000000, 2)"));
    assertEquals(
        GENERAL + "% a remark\n1099511627776 1 2\n2 1 1.0\n5000000000 1 2.0\n", text("y.mtx"));
  }

  @Test
  void valuesKeepEveryBit() throws IOException {
    Random random = new Random(2);
    double[] values = new double[5000];
    Arrays.setAll(values, i -> Math.scalb(random.nextGaussian(), random.nextInt(2090) - 1070));
    System.arraycopy(
        new double[] {-0.0, Double.MIN_VALUE, Double.MAX_VALUE, 2e23}, 0, values, 0, 4);
    List<Row> rows = new ArrayList<>();
    for (double value : values) {
      rows.add(RowFactory.create(rows.size() + 1L, value));
    }
    StructType schema = StructType.fromDDL("row long, value double");
    write("y.mtx", false, values.length, spark.createDataFrame(rows, schema));
    assertArrayEquals(
        values,
        Arrays.stream(text("y.mtx").split("\n"))
            .skip(3)
            .mapToDouble(Double::parseDouble)
            .toArray());
  }

  @Test
  void parquetNumbersItsColumnsAndReplacesAnEarlierResult() throws IOException {
    write("y.parquet", false, 0, column("(-4, 7)"));
    assertEquals("{-4=7.0}", entries(spark.read().parquet(folder + "/y.parquet")));
    try (Output output = Output.reserve(at("y.parquet/"), true)) {
      write(output, 1, -1, Arrays.asList(column("(1, 7)"), column("(1, 8)")));
    }
    Dataset<Row> y = spark.read().parquet(folder + "/y.parquet");
    assertEquals("{0,1=7.0, 0,2=8.0}", entries(y));
    assertEquals("a remark\n", y.schema().apply("value").getComment().get());
    assertEquals("a remark\n", text("y.parquet/_cfmatrix.txt"));
    List<String> names = namesIn(folder.resolve("y.parquet"));
    names.removeIf(name -> name.endsWith(".parquet"));
    assertEquals(Arrays.asList("_SUCCESS", "_cfmatrix.txt"), names);
    assertEquals(singletonList("y.parquet"), namesIn(folder));

    file("y.parquet/notes.txt", "mine");
    assertRefused(() -> Output.reserve(at("y.parquet"), true), "did not write");
  }

  @Test
  void anExistingFileIsReplacedOnlyOnRequest() throws IOException {
    assertRefused(() -> Output.reserve(file("y.mtx", "old"), false), "y.mtx exists", "--overwrite");
    write("y.mtx", true, 1, column("(1, 7)"));
    assertEquals(SEVEN, text("y.mtx"));
    assertEquals(singletonList("y.mtx"), namesIn(folder));
  }

  @Test
  void aFileThatAppearsDuringTheRunIsKept() throws IOException {
    try (Output output = Output.reserve(at("y.mtx"), false)) {
      file("y.mtx", "new");
      assertRefused(() -> write(output, 1, 0, singletonList(column("(1, 7)"))), "y.mtx exists");
    }
    assertEquals("new", text("y.mtx"));
    assertEquals(singletonList("y.mtx"), namesIn(folder));
  }

  @Test
  void aFailedWriteKeepsTheOldOutputAndLeavesNothingElse() throws IOException {
    file("y.mtx", "old");
    Dataset<Row> failing =
        spark
            .range(1, 5, 1, 2)
            .selectExpr("id as row", "if(id < 4, 1d, raise_error('no')) as value");
    assertThrows(SparkException.class, () -> write("y.mtx", true, 4, failing));
    assertThrows(SparkException.class, () -> write("y.parquet", true, 4, failing));
    assertThrows(SparkException.class, () -> write("y.mtx", true, 4, column("(2, 1), (1, 1)")));
    assertEquals("old", text("y.mtx"));
    assertEquals(singletonList("y.mtx"), namesIn(folder));
  }

  /** Returns the message of a write to the store in which the renames of these names fail. */
  private String failToStore(String names) throws IOException {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    ObjectStore.register(hadoop);
    ObjectStore.fails = name -> name.matches(names);
    try (Output output =
        Output.reserve(Location.of("store:" + folder + "/y.parquet", hadoop), true)) {
      List<Dataset<Row>> y = singletonList(column("(1, 8)"));
      return assertThrows(IOException.class, () -> write(output, 1, 0, y)).getMessage();
    }
  }

  @Test
  void aRenameThatFailsHalfWayIsUndoneOrDeclared() throws IOException {
    assertEquals("The store is down.", failToStore("result"));
    assertEquals(Arrays.asList(), namesIn(folder));

    write("y.parquet", false, 1, column("(1, 7)"));
    assertEquals("The store is down.", failToStore("result"));
    assertEquals("{1=7.0}", entries(spark.read().parquet(folder + "/y.parquet")));
    assertEquals(singletonList("y.parquet"), namesIn(folder));

    String message = failToStore("result|.*-old");
    assertTrue(message.contains("y.parquet may be incomplete, so do not use it"), message);
    assertTrue(message.contains(namesIn(folder).get(0)), message);
  }

  @Test
  void inputsAndForeignFoldersAreNeverReplaced() throws IOException {
    Location a = file("A.mtx", "matrix");
    Files.createSymbolicLink(folder.resolve("link.mtx"), folder.resolve("A.mtx"));
    Location inner = file("data.parquet/part-0.parquet", "data");
    assertRefused(() -> Output.reserve(at("./A.mtx"), true, a), "would change the input");
    assertRefused(() -> Output.reserve(at("link.mtx"), true, a), "would change the input");
    assertRefused(() -> Output.reserve(at("data.parquet"), true, inner), "would change the input");
    assertRefused(
        () -> Output.reserve(at("data.parquet/y.mtx"), true, at("data.parquet")), "would change");
    assertRefused(() -> Output.reserve(at("data.parquet"), true, a), "did not write");
  }

  @Test
  void aPlaceThatWillNotDoIsRefusedAtOnce() {
    assertRefused(() -> Output.reserve(at("y.csv"), false), "End the output in .mtx");
    assertRefused(() -> Output.reserve(at("no/y.mtx"), false), "folder that does not exist");
  }
}
