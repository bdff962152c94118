package org.cfmatrix.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.jspecify.annotations.Nullable;

/** Checks of arguments, whose failures name the argument. */
public final class Checks {
  private Checks() {}

  public static <T> T present(@Nullable T argument, String name) {
    if (argument == null) {
      throw CFMatrixException.invalidInput(name + " is null or empty. Pass a value.");
    }
    return argument;
  }

  public static int within(int value, int least, int most, String name) {
    if (value < least || value > most) {
      throw CFMatrixException.invalidInput(
          name + " is " + value + ". Use a whole number from " + least + " to " + most + ".");
    }
    return value;
  }

  public static double tolerance(double value) {
    if (!(value > 0 && value < 1)) {
      throw CFMatrixException.invalidInput(
          "Tolerance is " + value + ". Use a number between 0 and 1, such as 1e-10.");
    }
    return value;
  }

  public static Complex finite(@Nullable Complex value, String name) {
    Complex z = present(value, name);
    if (!z.isFinite()) {
      throw notFinite(name, z.isNaN() ? Double.NaN : Double.POSITIVE_INFINITY);
    }
    return z;
  }

  /** The lower-case name by which the hosts know a constant. */
  public static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The constant with this name, in any letter case. */
  public static <E extends Enum<E>> E named(E[] constants, String name, String option) {
    List<String> known = new ArrayList<>();
    for (E constant : constants) {
      if (nameOf(constant).equalsIgnoreCase(name)) {
        return constant;
      }
      known.add(nameOf(constant));
    }
    throw CFMatrixException.invalidInput(
        option + " '" + name + "' is not known. Use one of: " + String.join(", ", known) + ".");
  }

  public static CFMatrixException notFinite(String name, double value) {
    String kind = Double.isNaN(value) ? "NaN" : "Inf";
    return CFMatrixException.invalidInput(name + " is " + kind + ". Replace it by a finite value.");
  }
}
