package org.cfmatrix.spark.command;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;

/** Parses the list after {@code --time}. */
final class Times {
  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";

  /** A real part, which a sign or the end must follow, then an imaginary part. */
  private static final Pattern TIME =
      Pattern.compile(
          "(?:([+-]?" + NUMBER + ")\\s*(?=[+-]|$))?(?:([+-]?)\\s*(" + NUMBER + ")?[ij])?");

  private Times() {}

  static Complex[] parse(String list) {
    String[] items = list.split(",", -1);
    Complex[] times = new Complex[items.length];
    for (int k = 0; k < items.length; k++) {
      times[k] = parseOne(items[k].trim());
    }
    return times;
  }

  private static Complex parseOne(String text) {
    Matcher parts = TIME.matcher(text);
    if (!text.isEmpty() && parts.matches()) {
      double real = parts.group(1) == null ? 0 : Double.parseDouble(parts.group(1));
      String modulus = parts.group(3) == null ? "1" : parts.group(3);
      double imaginary = parts.group(2) == null ? 0 : Double.parseDouble(parts.group(2) + modulus);
      Complex time = Complex.ofCartesian(real, imaginary);
      if (time.isFinite()) {
        return time;
      }
    }
    throw CFMatrixException.invalidInput(
        "--time has '" + text + "'. Give finite numbers like -1, 0.5, -10i or 1+2i, with commas.");
  }
}
