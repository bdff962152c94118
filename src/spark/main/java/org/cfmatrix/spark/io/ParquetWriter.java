package org.cfmatrix.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.MetadataBuilder;

/** Writes the result as a folder of Parquet files. */
final class ParquetWriter {
  /** Readers of Parquet folders pass over names that begin with an underscore. */
  private static final String REMARKS = "_cfmatrix.txt";

  private ParquetWriter() {}

  /** Returns the new folder, which is in the staging folder. */
  static Location write(
      List<Dataset<Row>> columns, long shift, List<String> remarks, Location staging)
      throws IOException {
    Dataset<Row> table = columns.get(0);
    if (columns.size() > 1) {
      table = numbered(table, 1);
      for (int k = 1; k < columns.size(); k++) {
        table = table.union(numbered(columns.get(k), k + 1));
      }
    }
    String text = String.join("\n", remarks) + "\n";
    Location folder = staging.child("result");
    table
        .withColumn("row", col("row").plus(shift))
        .withMetadata("value", new MetadataBuilder().putString("comment", text).build())
        .write()
        .parquet(folder.path().toString());

    FileSystem system = folder.fileSystem();
    for (FileStatus file : system.listStatus(folder.path())) {
      if (file.getPath().getName().endsWith(".crc")) {
        system.delete(file.getPath(), false);
      }
    }
    try (OutputStream out = system.create(folder.child(REMARKS).path())) {
      out.write(text.getBytes(UTF_8));
    }
    return folder;
  }

  private static Dataset<Row> numbered(Dataset<Row> column, long number) {
    Dataset<Row> table = column.withColumn("column", lit(number));
    return Arrays.asList(column.columns()).contains("imaginary")
        ? table.select("row", "column", "value", "imaginary")
        : table.select("row", "column", "value");
  }

  /** Whether the files of a folder are an earlier result and nothing else. */
  static boolean wrote(FileStatus[] files) {
    boolean marked = false;
    for (FileStatus file : files) {
      String name = file.getPath().getName();
      if (name.equals(REMARKS)) {
        marked = true;
      } else if (file.isDirectory() || !name.matches("_SUCCESS|part-.*\\.parquet")) {
        return false;
      }
    }
    return marked;
  }
}
