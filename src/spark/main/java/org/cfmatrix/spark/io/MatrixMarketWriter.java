package org.cfmatrix.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;

/** Writes the result as one Matrix Market file: each partition a part, which one task joins. */
final class MatrixMarketWriter implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BUFFER = 1 << 16;

  /** Up to this N the result is always an array. */
  private static final long ALWAYS_ARRAY = 10_000_000;

  /** Beyond it, the result is an array if at least one row in so many has an entry. */
  private static final long SPARSEST_ARRAY = 10;

  /** The text of the rows from first to last. */
  private static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;

    final String name;
    final long first;
    final long last;

    Part(String name, long first, long last) {
      this.name = name;
      this.first = first;
      this.last = last;
    }
  }

  private final Location staging;
  private final long size;
  private final boolean complex;
  private final boolean array;

  private MatrixMarketWriter(Location staging, long size, boolean complex, boolean array) {
    this.staging = staging;
    this.size = size;
    this.complex = complex;
    this.array = array;
  }

  /** Returns the new file, which is in the staging folder. */
  static Location write(
      List<Dataset<Row>> columns, long size, List<String> remarks, boolean gzip, Location staging) {
    Dataset<Row> first = columns.get(0);
    boolean complex = Arrays.asList(first.columns()).contains("imaginary");
    long held = size <= ALWAYS_ARRAY ? size : first.count();
    boolean array = held >= size / SPARSEST_ARRAY;
    MatrixMarketWriter writer = new MatrixMarketWriter(staging, size, complex, array);

    StringBuilder header = new StringBuilder("%%MatrixMarket matrix ");
    header.append(array ? "array" : "coordinate").append(complex ? " complex" : " real");
    header.append(" general\n");
    remarks.forEach(remark -> header.append("% " + remark.replaceAll("\\R", " ") + "\n"));
    header.append(size + " " + columns.size() + (array ? "" : " " + held * columns.size()) + "\n");
    byte[] head = header.toString().getBytes(UTF_8);

    List<List<Part>> parts = new ArrayList<>();
    for (Dataset<Row> column : columns) {
      int number = parts.size() + 1;
      Dataset<Row> ordered =
          complex ? column.select("row", "value", "imaginary") : column.select("row", "value");
      parts.add(
          new ArrayList<>(
              ordered
                  .queryExecution()
                  .toRdd()
                  .toJavaRDD()
                  .mapPartitions(rows -> writer.writePart(rows, number))
                  .collect()));
    }
    return staging.child(Tasks.runOne(first.sparkSession(), () -> writer.join(head, parts, gzip)));
  }

  /** Each attempt has its own file, because Spark may run a task twice. */
  private static String newName() {
    return "task-" + TaskContext.get().taskAttemptId();
  }

  private OutputStream create(String name) throws IOException {
    if (!staging.isFolder()) {
      throw new IOException(
          "An executor cannot see " + staging + ". Put the output where all machines reach it.");
    }
    return staging.fileSystem().create(staging.child(name).path());
  }

  private String zero() {
    return complex ? "0 0\n" : "0\n";
  }

  private Iterator<Part> writePart(Iterator<InternalRow> rows, int column) throws IOException {
    if (!rows.hasNext()) {
      return Collections.emptyIterator();
    }
    String name = newName();
    long first = 0;
    long last = 0;
    try (Writer out = new BufferedWriter(new OutputStreamWriter(create(name), UTF_8), BUFFER)) {
      while (rows.hasNext()) {
        InternalRow entry = rows.next();
        long row = entry.getLong(0);
        checkOrder(last, row);
        first = first == 0 ? row : first;
        if (array) {
          for (long absent = Math.max(last + 1, first); absent < row; absent++) {
            out.write(zero());
          }
        } else {
          out.write(row + " " + column + " ");
        }
        // Double.toString gives enough digits to tell a double from its neighbours.
        out.write(Double.toString(entry.getDouble(1)));
        if (complex) {
          out.write(' ');
          out.write(Double.toString(entry.getDouble(2)));
        }
        out.write('\n');
        last = row;
      }
    }
    return Collections.singleton(new Part(name, first, last)).iterator();
  }

  private String join(byte[] header, List<List<Part>> columns, boolean gzip) throws IOException {
    String name = newName();
    try (OutputStream file = create(name);
        OutputStream out =
            new BufferedOutputStream(gzip ? new GZIPOutputStream(file, BUFFER) : file, BUFFER)) {
      out.write(header);
      for (List<Part> parts : columns) {
        long last = 0;
        for (Part part : parts) {
          checkOrder(last, part.first);
          writeZeros(out, part.first - last - 1);
          try (InputStream in = staging.fileSystem().open(staging.child(part.name).path())) {
            IOUtils.copyLarge(in, out);
          }
          last = part.last;
        }
        writeZeros(out, size - last);
      }
    }
    return name;
  }

  private void writeZeros(OutputStream out, long count) throws IOException {
    byte[] zero = zero().getBytes(UTF_8);
    for (long k = 0; array && k < count; k++) {
      out.write(zero);
    }
  }

  /** An array has no indices, so a row out of place would go unnoticed. */
  private void checkOrder(long last, long row) {
    if (row <= last || row > size) {
      throw new IllegalStateException("Row " + row + " follows row " + last + " of " + size);
    }
  }
}
