package org.cfmatrix.market;

import java.io.EOFException;
import java.io.IOException;
import java.util.zip.ZipException;
import org.cfmatrix.market.Header.Field;
import org.cfmatrix.market.Header.Symmetry;

/**
 * A cursor over the entries that some lines list. It stops at a bad line and keeps the message:
 * where parts of a file are parsed at once, an exception would not report the first bad line.
 */
public final class EntryParser {
  private final Header header;
  private final Lines lines;
  private final Tokens tokens;
  private final Summary found = new Summary();

  public long row;
  public long column = 1;
  public double real = 1;
  public double imaginary;

  /** The lines begin with the file, or anywhere after its header. */
  public EntryParser(Lines lines, Header header, long entriesBefore) throws IOException {
    this.header = header;
    this.lines = lines;
    tokens = new Tokens(lines);
    lines.skipTo(header.lines);
    found.entries = entriesBefore;
    if (header.isArray()) {
      skipInArray(Math.min(entriesBefore, header.entries));
    }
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

  public long line() {
    return lines.number();
  }

  /** What has been found so far. */
  public Summary summary() {
    found.lines = line();
    return new Summary().then(found);
  }

  /** Moves to the next entry. After false it is not to be called again. */
  public boolean next() throws IOException {
    try {
      while (lines.next()) {
        int count = tokens.read();
        if (count > 0) {
          parse(count);
          return true;
        }
      }
    } catch (BadLine e) {
      found.fault = lines.fault(e.problem);
    } catch (EOFException | ZipException e) {
      found.fault =
          lines.file + " is cut short or damaged after line " + line() + ". Copy it again.";
    }
    return false;
  }

  private void parse(int count) throws BadLine {
    int indices = header.indices;
    if (count != indices + header.field.width) {
      throw wrongCount(count);
    }
    if (++found.entries > header.entries) {
      throw new BadLine(
          ("this is entry " + found.entries + ", but line " + header.lines + " announces ")
              + (header.entries + ". Correct that line, or remove the surplus."));
    }
    if (indices > 0) {
      row = index(0, "row", header.rows);
      column = indices == 1 ? 1 : index(1, "column", header.columns);
    } else if (row++ == header.rows) {
      row = header.firstRow(++column);
    }
    if (header.field != Field.PATTERN) {
      real = tokens.real(indices);
    }
    if (header.field == Field.COMPLEX) {
      imaginary = tokens.real(indices + 1);
    }
    boolean unsigned = header.field == Field.UNSIGNED_INTEGER;
    if ((header.field == Field.INTEGER || unsigned) && real != Math.rint(real)) {
      throw new BadLine("the value is not an integer. Write 'real' in the header.");
    }
    if (unsigned && real < 0) {
      throw new BadLine("the value is negative. Write 'integer' in the header.");
    }
    found.below |= row > column;
    found.above |= row < column;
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
    String[] places = {"", "ROW", "ROW COLUMN"};
    String layout = (places[header.indices] + values[header.field.width]).trim();
    return new BadLine(
        ("the header calls for '" + layout + "', but this line has " + count)
            + (count == 1 ? " item." : " items.")
            + " Write one entry a line, with spaces between its numbers, or correct the header.");
  }
}
