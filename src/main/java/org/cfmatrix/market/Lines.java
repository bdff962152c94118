package org.cfmatrix.market;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import org.cfmatrix.error.CFMatrixException;

/** A cursor over the lines of a file, as bytes. LF, CRLF or CR ends a line. */
public abstract class Lines implements Closeable {
  /** A line may be cut off after so many bytes. */
  protected static final int LONGEST = 1 << 16;

  private static final int LONGEST_QUOTE = 100;

  final String file;
  private long number;

  protected Lines(String file, long linesBefore) {
    this.file = file;
    this.number = linesBefore;
  }

  /** Takes the next line, if there is one. */
  protected abstract boolean read() throws IOException;

  /** The array may be longer than the line. */
  protected abstract byte[] bytes();

  protected abstract int length();

  /** The correctly rounded value of a range of the line, or a {@link NumberFormatException}. */
  protected double decimal(int start, int end) {
    return Double.parseDouble(new String(bytes(), start, end - start, ISO_8859_1));
  }

  /** Moves to the next line. If there is none, the number stays that of the last. */
  public final boolean next() throws IOException {
    boolean found = read();
    number += found ? 1 : 0;
    return found;
  }

  /** Moves forward to a line, unless the cursor is past it. */
  public final void skipTo(long line) throws IOException {
    boolean more = true;
    while (more && number < line) {
      more = next();
    }
  }

  /** Moves to the end, and returns how many further lines are neither blank nor a comment. */
  public final long countEntries() throws IOException {
    long entries = 0;
    while (next()) {
      entries += Tokens.occurIn(this) ? 1 : 0;
    }
    return entries;
  }

  public final long number() {
    return number;
  }

  /** Where the line begins, after any byte-order mark. */
  final int start() {
    byte[] b = bytes();
    return length() >= 3 && b[0] == (byte) 0xef && b[1] == (byte) 0xbb && b[2] == (byte) 0xbf
        ? 3
        : 0;
  }

  final String text() {
    return new String(bytes(), start(), length() - start(), UTF_8);
  }

  /** A message that gives the place, the problem and the current line. */
  public final String fault(String problem) {
    return file + ", line " + number + ": " + problem + "\n  " + printable(text());
  }

  /** An error that names the file. The complaint continues the sentence. */
  final CFMatrixException refusal(String complaint) {
    return CFMatrixException.invalidInput(file + " " + complaint);
  }

  /** The error for a file that could not be opened, or whose stream broke off. */
  public static CFMatrixException unreadable(String file, IOException cause) {
    return CFMatrixException.invalidInput(
        file + " cannot be read. Check that it is whole and yours to read: " + cause);
  }

  /** Shortens the text, and spells out the characters that would be invisible or mistaken. */
  static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    int i = 0;
    for (; i < text.length() && shown.length() < LONGEST_QUOTE; i++) {
      char c = text.charAt(i);
      if (c == '\t' || (c >= ' ' && c <= '~')) {
        shown.append(c);
      } else {
        shown.append(String.format("<U+%04X>", (int) c));
      }
    }
    return i < text.length() ? shown + "..." : shown.toString();
  }
}
