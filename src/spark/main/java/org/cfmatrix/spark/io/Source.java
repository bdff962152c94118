package org.cfmatrix.spark.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.market.Lines;
import org.cfmatrix.market.Role;

/** An input, of which only the beginning has been read. */
interface Source {
  /** Needs no Spark session. */
  static Source open(Location file, Role role) {
    try {
      if (file.isFolder()) {
        Location market = Bundles.inFolder(file, role);
        return market == null
            ? new ParquetSource(file, role)
            : new MatrixMarketSource(market, role);
      }
      if (!file.isFile()) {
        throw file.refusal(
            file.exists()
                ? "is not a regular file. Save the " + role + " in one."
                : "does not exist. Check the path of the " + role + ".");
      }
      if (Packing.isArchive(file)) {
        return new MatrixMarketSource(Bundles.inArchive(file, role), role);
      }
      byte[] mark = new byte[4];
      try (InputStream in = file.fileSystem().open(file.path())) {
        IOUtils.read(in, mark);
      }
      return new String(mark, StandardCharsets.ISO_8859_1).equals("PAR1")
          ? new ParquetSource(file, role)
          : new MatrixMarketSource(file, role);
    } catch (IOException e) {
      throw Lines.unreadable(file.toString(), e);
    }
  }

  Location location();

  /** N, if the format states it. Such a format counts from 1. */
  OptionalLong size();

  /** Checks every entry on the executors. */
  Entries read(SparkSession spark, Consumer<String> warnings) throws IOException;
}
