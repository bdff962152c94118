package org.cfmatrix.spark.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.apache.spark.sql.SparkSession;

/** An input, of which only the beginning has been read. */
interface Source {
  /** Tells the format by the content, and needs no Spark session. */
  static Source open(Location file, Role role) throws IOException {
    if (file.isFolder()) {
      return new ParquetSource(file, role);
    }
    if (!file.isFile()) {
      throw file.refusal(
          file.exists()
              ? "is not a regular file. Save the " + role + " in one."
              : "does not exist. Check the path of the " + role + ".");
    }
    byte[] mark = new byte[4];
    try {
      try (InputStream in = file.fileSystem().open(file.path())) {
        IOUtils.read(in, mark);
      }
      return new String(mark, StandardCharsets.ISO_8859_1).equals("PAR1")
          ? new ParquetSource(file, role)
          : new MatrixMarketSource(file, role);
    } catch (IOException e) {
      throw file.refusal("cannot be read. Check that it is whole and yours to read: " + e);
    }
  }

  Location location();

  /** N, if the format states it. Such a format counts from 1. */
  OptionalLong size();

  /** Checks every entry on the executors. */
  Entries read(SparkSession spark, Consumer<String> warnings) throws IOException;
}
