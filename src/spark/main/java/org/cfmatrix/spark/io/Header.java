package org.cfmatrix.spark.io;

import java.io.IOException;
import java.io.Serializable;
import java.util.Locale;
import org.cfmatrix.error.CFMatrixException;

/** The banner and the size line of a Matrix Market file. */
final class Header implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String EXAMPLE = "'%%MatrixMarket matrix coordinate real general'";

  enum Format {
    COORDINATE,
    ARRAY
  }

  enum Field {
    REAL(1),
    DOUBLE(1),
    INTEGER(1),
    COMPLEX(2),
    PATTERN(0);

    /** How many numbers make a value. */
    final int width;

    Field(int width) {
      this.width = width;
    }
  }

  enum Symmetry {
    GENERAL(0, 0),
    SYMMETRIC(1, 1),
    SKEW_SYMMETRIC(-1, -1),
    HERMITIAN(1, -1);

    /** The factors that take the parts of entry (i, j) to those of entry (j, i). */
    final int realSign;

    final int imaginarySign;

    Symmetry(int realSign, int imaginarySign) {
      this.realSign = realSign;
      this.imaginarySign = imaginarySign;
    }
  }

  final Format format;
  final Field field;
  final Symmetry symmetry;
  final long rows;
  final long columns;

  /** How many entries the file must list. */
  final long entries;

  /** The extent of the header, whose last line is the size line. */
  final long lines;

  final long bytes;
  final boolean seekable;

  static Header read(Location file, Role role) throws IOException {
    try (Lines in = Lines.of(file)) {
      try {
        return new Header(file, role, in);
      } catch (BadLine e) {
        throw CFMatrixException.invalidInput(in.fault(file, e.problem));
      }
    }
  }

  private Header(Location file, Role role, Lines in) throws IOException, BadLine {
    String[] words = banner(file, in);
    format = keyword(Format.values(), words[2]);
    field = keyword(Field.values(), words[3]);
    symmetry = keyword(Symmetry.values(), words[4]);
    if (format == Format.ARRAY && field == Field.PATTERN) {
      throw new BadLine("an array cannot be a pattern. Write 'coordinate', or 'real'.");
    }

    do {
      if (!in.next()) {
        throw file.refusal("ends at line " + in.number() + ", before its sizes. Copy it again.");
      }
    } while (!Tokens.occurIn(in));
    Tokens sizes = new Tokens();
    if (sizes.read(in) != (format == Format.ARRAY ? 2 : 3)) {
      throw new BadLine(
          format == Format.ARRAY
              ? "this is not the size line of an array. Write 'ROWS COLUMNS'."
              : "this is not the size line of a coordinate file. Write 'ROWS COLUMNS ENTRIES'.");
    }
    rows = sizes.integer(0);
    columns = sizes.integer(1);
    checkShape(role);
    entries = format == Format.ARRAY ? entriesOfArray() : sizes.integer(2);
    if (entries < 0) {
      throw new BadLine("the number of entries is negative. Write how many lines follow.");
    }
    lines = in.number();
    bytes = in.position();
    seekable = in.isSeekable();
  }

  private static String[] banner(Location file, Lines in) throws IOException, BadLine {
    while (in.next()) {
      String text = in.text().replace("\ufeff", "").trim().toLowerCase(Locale.ROOT);
      if (text.matches("(?s)%+\\s*matrixmarket\\s+(matrix|vector)\\b.*|%%matrixmarket.*")) {
        String[] words = text.replaceFirst("%+\\s*", "").split("\\s+%", -1)[0].split("\\s+", -1);
        if (words.length > 5) {
          // A further word may change the meaning, as "0-base" does.
          throw new BadLine(
              "the header has over five words. Move remarks to a line that begins with %.");
        }
        if (words.length != 5 || !words[1].equals("matrix")) {
          throw new BadLine("the header is malformed. Write one like " + EXAMPLE + ".");
        }
        return words;
      }
      if (!text.isEmpty() && !text.startsWith("%")) {
        throw new BadLine(
            file.toString().matches(".*\\.(tar|tar\\.gz|tgz|zip|bz2|xz|zst)")
                ? "this is an archive. Unpack it, and name the .mtx file."
                : "this is neither Matrix Market nor Parquet, or the header is missing."
                    + (" Begin the file with a line like " + EXAMPLE + "."));
      }
    }
    throw file.refusal("is empty. Write a header like " + EXAMPLE + ", the sizes and entries.");
  }

  private static <E extends Enum<E>> E keyword(E[] choices, String word) throws BadLine {
    StringBuilder known = new StringBuilder();
    for (E choice : choices) {
      if (spelling(choice).equals(word.replace('_', '-'))) {
        return choice;
      }
      known.append(known.length() == 0 ? "" : ", ").append(spelling(choice));
    }
    throw new BadLine("'" + Lines.printable(word) + "' is not known. Write one of: " + known + ".");
  }

  static String spelling(Enum<?> keyword) {
    return keyword.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private void checkShape(Role role) throws BadLine {
    String shape = "the " + role + " is " + rows + " x " + columns;
    if (rows < 1 || columns < 1) {
      throw new BadLine(shape + ". Give sizes of at least 1.");
    }
    if (role == Role.MATRIX && rows != columns) {
      throw new BadLine(shape + ". Give a square matrix.");
    }
    if (role == Role.VECTOR && rows != 1 && columns != 1) {
      throw new BadLine(shape + ". Give one column or one row.");
    }
    if (symmetry != Symmetry.GENERAL && rows != columns) {
      throw new BadLine(shape + ", so it is not " + spelling(symmetry) + ". Write 'general'.");
    }
  }

  private long entriesOfArray() throws BadLine {
    if (rows > Long.MAX_VALUE / columns) {
      throw new BadLine("no file can hold an array of this size. Write the coordinate format.");
    }
    if (symmetry == Symmetry.GENERAL) {
      return rows * columns;
    }
    return rows * (rows - 1) / 2 + (symmetry == Symmetry.SKEW_SYMMETRIC ? 0 : rows);
  }

  /** The row at which an array begins to list a column. */
  long firstRow(long column) {
    if (symmetry == Symmetry.GENERAL) {
      return 1;
    }
    return symmetry == Symmetry.SKEW_SYMMETRIC ? column + 1 : column;
  }
}
