package org.cfmatrix.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.market.Role;
import org.cfmatrix.spark.testing.Sessions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** A Spark session for each class of tests, and a folder for each test. */
abstract class FileTestBase {
  static final String SPLIT_BYTES = "spark.sql.files.maxPartitionBytes";
  static final String GENERAL = "%%MatrixMarket matrix coordinate real general\n";
  static final String ARRAY = "%%MatrixMarket matrix array real general\n";
  private static final Configuration HADOOP = new Configuration();

  static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark = Sessions.threads();
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  @AfterEach
  void restoreSplits() {
    spark.conf().unset(SPLIT_BYTES);
  }

  Location at(String name) throws IOException {
    return Location.of(folder + "/" + name, HADOOP);
  }

  Location file(String name, String text) throws IOException {
    return file(name, text.getBytes(UTF_8));
  }

  Location file(String name, byte[] bytes) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), bytes);
    return at(name);
  }

  /** The rows are SQL, as in "(1, 2.5), (2, 1)". */
  static Dataset<Row> table(String columns, String rows) {
    return spark.sql("select * from values " + rows + " as t(" + columns + ")");
  }

  Location parquet(String name, String columns, String rows) throws IOException {
    table(columns, rows).coalesce(1).write().parquet(folder + "/" + name);
    return at(name);
  }

  String text(String name) throws IOException {
    return new String(Files.readAllBytes(folder.resolve(name)), UTF_8);
  }

  static List<String> namesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(f -> f.getFileName().toString()).sorted().collect(Collectors.toList());
    }
  }

  static byte[] gzip(String text) throws IOException {
    return gzip(text.getBytes(UTF_8));
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  static Dataset<Row> read(Location file, Role role) throws IOException {
    return Source.open(file, role).read(spark, warning -> {}).table;
  }

  /** The sums of the entries, as in "{1,2=0.5, 2,1=0.5+1.0i}". */
  static String entries(Dataset<Row> table) {
    List<String> names = Arrays.asList(table.columns());
    Map<String, double[]> sums = new TreeMap<>();
    for (Row row : table.collectAsList()) {
      Object i = row.getAs("row");
      String place = names.contains("column") ? i + "," + row.getAs("column") : i.toString();
      double[] sum = sums.computeIfAbsent(place, unused -> new double[2]);
      sum[0] += row.<Double>getAs("value");
      sum[1] += names.contains("imaginary") ? row.<Double>getAs("imaginary") : 0;
    }
    Map<String, String> shown = new TreeMap<>();
    sums.forEach(
        (place, z) ->
            shown.put(place, z[0] + (z[1] == 0 ? "" : (z[1] > 0 ? "+" : "") + z[1] + "i")));
    return shown.toString();
  }

  static String assertRefused(Executable call, String... fragments) {
    CFMatrixException e = assertThrows(CFMatrixException.class, call);
    assertEquals(CFMatrixException.Kind.INVALID_INPUT, e.kind());
    for (String fragment : fragments) {
      assertTrue(e.getMessage().contains(fragment), e.getMessage() + "\nlacks: " + fragment);
    }
    return e.getMessage();
  }
}
