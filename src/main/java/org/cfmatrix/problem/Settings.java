package org.cfmatrix.problem;

import java.util.Arrays;
import java.util.List;
import org.cfmatrix.Method;
import org.cfmatrix.scalar.Box;
import org.jspecify.annotations.Nullable;

/** The caller's options. Fields are set only on a fresh copy. A count of 0 means "choose". */
public final class Settings {
  public double tolerance = 1e-10;

  /** If not, a quantity may have a default of its own. */
  public boolean toleranceIsGiven;

  public double absoluteTolerance;
  public Method method = Method.AUTO;

  /** Whether fractions are the unscaled Pade ones. */
  public boolean pade;

  public boolean ilu = true;
  public int degree;

  /** {@code Integer.MAX_VALUE} asks for no restarts. */
  public int restart;

  public int maxIterations;
  public int threads;
  public boolean entrywise;

  /** Whether each column is divided by its norm, so that no result overflows or underflows. */
  public boolean normalize;

  /** Whether an eigenvalue on the negative axis is taken from above, and not refused. */
  public boolean cutAbove;

  /** Whether f is taken for 0 on the null space of A. */
  public boolean ignoresNullSpace;

  /** Whether the entries of A were rounded to single precision. */
  public boolean singleData;

  /** A box that a fraction has to cover, besides the estimated spectrum. */
  public @Nullable Box spectrum;

  /** Whether the matrix is a prepared one, whose routes may depend on its earlier calls. */
  public boolean learns;

  public Settings copy() {
    Settings copy = new Settings();
    copy.tolerance = tolerance;
    copy.absoluteTolerance = absoluteTolerance;
    copy.toleranceIsGiven = toleranceIsGiven;
    copy.method = method;
    copy.pade = pade;
    copy.ilu = ilu;
    copy.degree = degree;
    copy.restart = restart;
    copy.maxIterations = maxIterations;
    copy.threads = threads;
    copy.entrywise = entrywise;
    copy.normalize = normalize;
    copy.cutAbove = cutAbove;
    copy.ignoresNullSpace = ignoresNullSpace;
    copy.singleData = singleData;
    copy.spectrum = spectrum;
    copy.learns = learns;
    return copy;
  }

  /** Equal for settings that one engine serves: all but the tolerances and the threads. */
  public List<Object> key() {
    Box box = spectrum;
    Object corners = box == null ? "" : Arrays.asList(box.left, box.right, box.bottom, box.top);
    return Arrays.asList(
        method,
        pade,
        ilu,
        degree,
        restart,
        maxIterations,
        entrywise,
        normalize,
        cutAbove,
        ignoresNullSpace,
        singleData,
        corners,
        learns);
  }

  public Settings withEntrywise(boolean eachEntry) {
    Settings copy = copy();
    copy.entrywise = eachEntry;
    return copy;
  }

  public Settings withNullSpaceKept() {
    Settings copy = copy();
    copy.ignoresNullSpace = false;
    return copy;
  }

  /** The logarithm of the norm below which the absolute tolerance is the wider one. */
  public double logOfFloor() {
    return Math.log(absoluteTolerance) - Math.log(tolerance);
  }

  public boolean isAuto() {
    return method == Method.AUTO;
  }

  /** Whether the caller has fixed the length or the family of the fraction. */
  public boolean fixesFraction() {
    return degree > 0 || pade;
  }
}
