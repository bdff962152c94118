package org.cfmatrix.market;

import java.io.IOException;
import java.io.Serializable;
import java.util.Locale;
import org.cfmatrix.error.CFMatrixException;
import org.jspecify.annotations.Nullable;

/** The banner and the size line of a Matrix Market file, or what a plain column implies. */
public final class Header implements Serializable {
  private static final long serialVersionUID = 1L;
  static final String EXAMPLE = "'%%MatrixMarket matrix coordinate real general'";

  private enum Format {
    COORDINATE,
    ARRAY
  }

  public enum Field {
    REAL(1),
    DOUBLE(1),
    INTEGER(1),
    UNSIGNED_INTEGER(1),
    COMPLEX(2),
    PATTERN(0);

    /** How many numbers make a value. */
    final int width;

    Field(int width) {
      this.width = width;
    }
  }

  public enum Symmetry {
    GENERAL(0, 0),
    SYMMETRIC(1, 1),
    SKEW_SYMMETRIC(-1, -1),
    HERMITIAN(1, -1);

    /** The factors that take the parts of entry (i, j) to those of entry (j, i). */
    public final int realSign;

    public final int imaginarySign;

    Symmetry(int realSign, int imaginarySign) {
      this.realSign = realSign;
      this.imaginarySign = imaginarySign;
    }
  }

  public final Field field;
  public final Symmetry symmetry;

  /** How many lines come before the entries. The last of them is the size line. */
  public final long lines;

  final long rows;
  final long columns;

  /** How many indices stand before each value. */
  final int indices;

  /** How many entries the file must list. */
  final long entries;

  /** Reads to the end of a plain column or a skew-symmetric array, whose lines tell their form. */
  public static Header read(Lines in, Role role) throws IOException {
    try {
      String[] words = banner(in, role);
      if (words != null) {
        return new Header(words, role, in);
      }
      if (role == Role.MATRIX) {
        throw new BadLine(OtherFormats.withoutHeader(in.text()));
      }
      long linesBefore = in.number() - 1;
      return new Header(linesBefore, lengthOfColumn(in));
    } catch (BadLine e) {
      throw CFMatrixException.invalidInput(in.fault(e.problem));
    }
  }

  private Header(long lines, long length) {
    this.lines = lines;
    field = Field.REAL;
    symmetry = Symmetry.GENERAL;
    rows = length;
    columns = 1;
    indices = 0;
    entries = length;
  }

  private Header(String[] words, Role role, Lines in) throws IOException, BadLine {
    boolean array = keyword(Format.values(), words[2]) == Format.ARRAY;
    field = keyword(Field.values(), words[3]);
    symmetry = words.length > 4 ? keyword(Symmetry.values(), words[4]) : Symmetry.GENERAL;
    if (array && field == Field.PATTERN) {
      throw new BadLine("an array cannot be a pattern. Write 'coordinate', or 'real'.");
    }
    if (field == Field.UNSIGNED_INTEGER && symmetry == Symmetry.SKEW_SYMMETRIC) {
      throw new BadLine("an unsigned matrix cannot be skew-symmetric. Write 'integer'.");
    }

    do {
      if (!in.next()) {
        throw in.refusal("ends at line " + in.number() + ", before its sizes. Copy it again.");
      }
    } while (!Tokens.occurIn(in));
    lines = in.number();
    Tokens sizes = new Tokens(in);
    int count = sizes.read();
    int ofMatrix = array ? 2 : 3;
    // Under the banner 'vector', most programs leave out the columns.
    boolean hasColumns = count >= ofMatrix || !words[1].equals("vector");
    if (hasColumns && count != ofMatrix) {
      throw new BadLine(
          array
              ? "this is not the size line of an array. Write 'ROWS COLUMNS'."
              : "this is not the size line of a coordinate file. Write 'ROWS COLUMNS ENTRIES'.");
    }
    rows = sizes.integer(0);
    columns = hasColumns ? sizes.integer(1) : 1;
    indices = array ? 0 : hasColumns ? 2 : 1;
    checkShape(role);
    // A vector that states only its length lists every entry.
    entries = array ? entriesOfArray(in) : sizes.integer(count - 1);
    if (entries < 0) {
      throw new BadLine("the number of entries is negative. Write how many lines follow.");
    }
  }

  /** The words of the banner; null if other text comes first, at which the cursor then stands. */
  private static String @Nullable [] banner(Lines in, Role role) throws IOException, BadLine {
    while (in.next()) {
      String foreign = in.number() == 1 ? OtherFormats.ofFirstLine(in, role) : null;
      if (foreign != null) {
        throw in.refusal(foreign);
      }
      String text = in.text().trim().toLowerCase(Locale.ROOT);
      if (text.matches("(?s)%+\\s*matrixmarket\\s+(matrix|vector)\\b.*|%%matrixmarket.*")) {
        String[] words = text.replaceFirst("%+\\s*", "").split("\\s+%", -1)[0].split("\\s+", -1);
        if (words.length > 5) {
          // A further word may change the meaning, as "0-base" does.
          throw new BadLine(
              "the header has over five words. Move remarks to a line that begins with %.");
        }
        boolean isVector = words.length >= 4 && words[1].equals("vector");
        if (!isVector && (words.length != 5 || !words[1].equals("matrix"))) {
          throw new BadLine("the header is malformed. Write one like " + EXAMPLE + ".");
        }
        return words;
      }
      // NumPy and edge lists begin with # remarks. A spreadsheet's #N/A or #NUM! is none.
      if (Tokens.occurIn(in) && !text.matches("(?s)#(?!n/a|[a-z/0]+[!?]).*")) {
        return null;
      }
    }
    throw in.refusal("is empty. Write a header like " + EXAMPLE + ", the sizes and entries.");
  }

  /** Checks the lines from the current one on, each of which is to hold one number. */
  private static long lengthOfColumn(Lines in) throws IOException, BadLine {
    String rule = "Without a Matrix Market header, list one real number a line, and no title.";
    Tokens tokens = new Tokens(in);
    long length = 0;
    do {
      int count = tokens.read();
      if (count > 1) {
        throw new BadLine("this line has " + count + " items. " + rule);
      }
      if (length == 0) {
        try {
          tokens.real(0);
        } catch (BadLine e) {
          throw new BadLine(e.problem + " " + rule);
        }
      }
      length += count;
    } while (in.next());
    return length;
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

  private long entriesOfArray(Lines in) throws IOException, BadLine {
    if (rows > Long.MAX_VALUE / columns) {
      throw new BadLine("no file can hold an array of this size. Write the coordinate format.");
    }
    if (symmetry == Symmetry.GENERAL) {
      return rows * columns;
    }
    // Some programs write the zeros on the diagonal of a skew-symmetric array.
    boolean listsDiagonal =
        symmetry != Symmetry.SKEW_SYMMETRIC || in.countEntries() == entriesBelowDiagonal() + rows;
    return entriesBelowDiagonal() + (listsDiagonal ? rows : 0);
  }

  private long entriesBelowDiagonal() {
    return rows * (rows - 1) / 2;
  }

  public boolean isArray() {
    return indices == 0;
  }

  /** The order of a matrix, or the length of a vector. */
  public long size() {
    return Math.max(rows, columns);
  }

  /** The row at which an array begins to list a column. */
  long firstRow(long column) {
    if (symmetry == Symmetry.GENERAL) {
      return 1;
    }
    return entries == entriesBelowDiagonal() ? column + 1 : column;
  }

  /**
   * The problem with an entry whose mirror image stands on an earlier line. The author may mean one
   * entry or the sum of two, and readers differ.
   */
  public String mirrorImage(long row, long column, long earlierLine) {
    return ("entry (" + row + ", " + column + ") mirrors entry (" + column + ", " + row + ")")
        + (" on line " + earlierLine + ", so under '" + spelling(symmetry) + "' it would count")
        + " twice. Write 'general' in the header if the file lists the whole matrix,"
        + " or keep one of each pair.";
  }
}
