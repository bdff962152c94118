package org.cfmatrix.market;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbers on one line of a Matrix Market file. */
final class Tokens {
  /** A line has at most a row, a column and two parts of a value. */
  private static final int KEPT = 4;

  /** So many digits always fit a long. */
  private static final int SAFE_DIGITS = 18;

  /** Ctrl-Z, with which DOS programs end a file. */
  private static final byte END_OF_FILE = 0x1a;

  /** Fortran writes D for E, and drops the letter from an exponent of three digits. */
  private static final Pattern FORTRAN =
      Pattern.compile(
          "([+-]?(?:\\d++\\.?+\\d*+|\\.\\d++))(?:[dD]([+-]?\\d+)|(?<=\\.\\d{1,40})([+-]\\d{3}))");

  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(nan.*|inf|infinity)");

  private final int[] starts = new int[KEPT];
  private final int[] ends = new int[KEPT];
  private final Lines line;
  private byte[] bytes = new byte[0];

  Tokens(Lines line) {
    this.line = line;
  }

  /** False for a blank line and for a comment. */
  static boolean occurIn(Lines line) {
    byte[] bytes = line.bytes();
    for (int i = line.start(); i < line.length(); i++) {
      if (!isBlank(bytes[i])) {
        return bytes[i] != '%';
      }
    }
    return false;
  }

  private static boolean isBlank(byte b) {
    return b <= ' ' && (b == ' ' || b == '\t' || b == '\f' || b == END_OF_FILE);
  }

  /** Takes the current line's tokens before any comment, and returns how many there are. */
  int read() throws BadLine {
    bytes = line.bytes();
    int length = line.length();
    int count = 0;
    int i = line.start();
    while (i < length) {
      if (isBlank(bytes[i])) {
        i++;
        continue;
      }
      if (bytes[i] == '%') {
        return count;
      }
      int start = i;
      while (i < length && !isBlank(bytes[i])) {
        i++;
      }
      if (count < KEPT) {
        starts[count] = start;
        ends[count] = i;
      }
      count++;
    }
    if (length >= Lines.LONGEST) {
      throw new BadLine("the line is too long. Put each entry on a line of its own.");
    }
    return count;
  }

  /** Token k as an index or a size. */
  long integer(int k) throws BadLine {
    if (ends[k] - starts[k] > SAFE_DIGITS) {
      return unusualInteger(k);
    }
    long value = 0;
    for (int i = starts[k]; i < ends[k]; i++) {
      int digit = bytes[i] - '0';
      if (digit < 0 || digit > 9) {
        return unusualInteger(k);
      }
      value = 10 * value + digit;
    }
    return value;
  }

  /** Programs that hold indices as doubles write 12.0 or 1.200000e+01. */
  private long unusualInteger(int k) throws BadLine {
    try {
      BigDecimal value = new BigDecimal(text(k));
      if (value.scale() < 0) {
        throw new BadLine(quote(k) + " may have been rounded. Write indices with all digits.");
      }
      return value.longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new BadLine(quote(k) + " is not a 64-bit integer. Write indices and sizes in digits.");
    }
  }

  /** Token k as a finite value, correctly rounded. */
  double real(int k) throws BadLine {
    double value = isPlain(k) ? parse(k) : Double.NaN;
    if (Double.isNaN(value)) {
      Matcher fortran = FORTRAN.matcher(text(k));
      if (fortran.matches()) {
        String exponent = fortran.group(fortran.group(2) != null ? 2 : 3);
        value = Double.parseDouble(fortran.group(1) + 'e' + exponent);
      }
    }
    if (!Double.isFinite(value)) {
      throw new BadLine(quote(k) + whyNoValue(text(k), value));
    }
    return value;
  }

  /** Rules out the spellings that only Java knows, such as 1f and 0x1p3. */
  private boolean isPlain(int k) {
    for (int i = starts[k]; i < ends[k]; i++) {
      byte b = bytes[i];
      if ((b < '0' || b > '9') && b != '.' && b != '-' && b != '+' && b != 'e' && b != 'E') {
        return false;
      }
    }
    return true;
  }

  /** Returns NaN for what is not a number. */
  private double parse(int k) {
    try {
      return line.decimal(starts[k], ends[k]);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static String whyNoValue(String token, double value) {
    if (Double.isInfinite(value) || NOT_FINITE.matcher(token).matches()) {
      return " is not a finite double. Replace it with one.";
    }
    if (token.contains(",")) {
      return " is not a number. Write a decimal point, and no commas.";
    }
    return " is not a number. Write values like 2, -0.5 or 1.5e-3.";
  }

  private String text(int k) {
    return new String(bytes, starts[k], ends[k] - starts[k], UTF_8);
  }

  private String quote(int k) {
    return "'" + Lines.printable(text(k)) + "'";
  }
}
