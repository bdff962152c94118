package org.cfmatrix.spark.io;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.ZipException;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.cfmatrix.spark.io.Header.Field;
import org.cfmatrix.spark.io.Header.Format;
import org.cfmatrix.spark.io.Header.Symmetry;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the entries that one split lists. It stops at a bad line and keeps the message: an
 * exception would report whichever task failed first, not the first bad line.
 */
final class EntryParser {
  private final Location file;
  private final Header header;
  private final Lines lines;
  private final Tokens tokens = new Tokens();
  private final int indices;

  long row;
  long column;
  double real = 1;
  double imaginary;

  /** The entries of the file up to here. */
  long entries;

  @Nullable String fault;

  /** Opens the file until the task ends. */
  EntryParser(Location file, Header header, Split split) throws IOException {
    this.file = file;
    this.header = header;
    this.lines = Lines.of(file, split);
    closeWithTask(lines);
    entries = split.entriesBefore;
    indices = header.format == Format.ARRAY ? 0 : 2;
    if (header.format == Format.ARRAY) {
      skipInArray(Math.min(entries, header.entries));
    }
  }

  private static void closeWithTask(Closeable lines) {
    TaskCompletionListener listener = task -> IOUtils.closeStream(lines);
    TaskContext.get().addTaskCompletionListener(listener);
  }

  /** Stands just before the entry that follows so many others. */
  private void skipInArray(long skipped) {
    if (header.symmetry == Symmetry.GENERAL) {
      column = skipped / header.rows + 1;
      row = skipped % header.rows;
      return;
    }
    long left = skipped;
    for (column = 1; left > header.rows - header.firstRow(column) + 1; column++) {
      left -= header.rows - header.firstRow(column) + 1;
    }
    row = header.firstRow(column) - 1 + left;
  }

  long line() {
    return lines.number();
  }

  /** Moves to the next entry. After false it is not to be called again. */
  boolean next() throws IOException {
    try {
      while (lines.next()) {
        int count = tokens.read(lines);
        if (count > 0) {
          parse(count);
          return true;
        }
      }
    } catch (BadLine e) {
      fault = lines.fault(file, e.problem);
    } catch (EOFException | ZipException e) {
      fault = file + " is cut short or damaged after line " + line() + ". Copy it again.";
    }
    return false;
  }

  private void parse(int count) throws BadLine {
    if (count != indices + header.field.width) {
      throw wrongCount(count);
    }
    if (++entries > header.entries) {
      throw new BadLine(
          ("this is entry " + entries + ", but line " + header.lines + " announces ")
              + (header.entries + ". Correct that line, or remove the surplus."));
    }
    if (indices > 0) {
      row = index(0, "row", header.rows);
      column = index(1, "column", header.columns);
    } else if (row++ == header.rows) {
      row = header.firstRow(++column);
    }
    if (header.field != Field.PATTERN) {
      real = tokens.real(indices);
    }
    if (header.field == Field.COMPLEX) {
      imaginary = tokens.real(indices + 1);
    }
    if (header.field == Field.INTEGER && real != Math.rint(real)) {
      throw new BadLine("the value is not an integer. Write 'real' in the header.");
    }
    if (row == column) {
      checkDiagonal();
    }
  }

  private long index(int k, String kind, long size) throws BadLine {
    long index = tokens.integer(k);
    if (index < 1 || index > size) {
      String remedy =
          index == 0
              ? "Matrix Market counts from 1: add 1 to every index."
              : "Correct it, or the sizes on line " + header.lines + ".";
      throw new BadLine(kind + " " + index + " is outside 1 to " + size + ". " + remedy);
    }
    return index;
  }

  private void checkDiagonal() throws BadLine {
    Symmetry symmetry = header.symmetry;
    if ((symmetry.realSign < 0 && real != 0) || (symmetry.imaginarySign < 0 && imaginary != 0)) {
      throw new BadLine(
          ("the diagonal of a " + Header.spelling(symmetry) + " matrix must be ")
              + (symmetry == Symmetry.HERMITIAN ? "real" : "zero")
              + ". Correct the entry, or list both triangles under 'general'.");
    }
  }

  private BadLine wrongCount(int count) {
    String[] values = {"", " VALUE", " REAL IMAGINARY"};
    String layout = ((indices > 0 ? "ROW COLUMN" : "") + values[header.field.width]).trim();
    return new BadLine(
        ("the header calls for '" + layout + "', but this line has " + count)
            + (count == 1 ? " item." : " items.")
            + " Write one entry a line, with spaces between its numbers, or correct the header.");
  }
}
