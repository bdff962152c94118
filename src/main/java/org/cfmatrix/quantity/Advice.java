package org.cfmatrix.quantity;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.operator.ProbedOperator;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Words why a result misses its tolerance, with only those remedies that are open to the caller.
 */
final class Advice {
  private static final String TOLERANCE = "raise Tolerance";

  private static final Set<Obstacle> NOISE_MAY_CAUSE =
      EnumSet.of(Obstacle.ROUNDING, Obstacle.CANCELLATION, Obstacle.STAGNATION);

  private final Settings settings;

  /** Whether A is matrix-free, and the call does not store it by itself. */
  private final boolean matrixFree;

  /** The relative error of a product with a matrix-free A; 0 if it is only rounding. */
  private final double noise;

  Advice(Settings settings, @Nullable Analysis analysis) {
    this.settings = settings;
    boolean noisy =
        analysis != null
            && analysis.operator() instanceof ProbedOperator
            && ((ProbedOperator) analysis.operator()).isNoisy();
    noise = analysis != null && noisy ? analysis.operator().noise() : 0;
    matrixFree =
        analysis != null
            && analysis.pair == null
            && (!settings.isAuto()
                || analysis.operator().size() > Thresholds.LARGEST_STORED_OPERATOR);
  }

  String on(Obstacle obstacle) {
    if (noise > 0 && NOISE_MAY_CAUSE.contains(obstacle)) {
      return String.format(
          Locale.ROOT,
          "The products with A have noise of about %.0e of their size, as from finite differences or"
              + " single precision: compute them more exactly, or raise Tolerance.",
          noise);
    }
    switch (obstacle) {
      case DEGREE:
        return "The fraction is too short for this spectrum: raise n, or leave it out.";
      case ITERATIONS:
        return sentence(
            "The iterations ran out",
            settings.maxIterations > 0 ? "raise MaxIterations" : "allow more with MaxIterations");
      case FRACTION:
        return sentence("No fraction of this kind is accurate on the spectrum", "scale or shift A");
      case OSCILLATION:
        return sentence(
            "The result oscillates too many times to be followed",
            "check the units of A, or take a shorter time");
      case NOT_SMOOTH:
        return "fn has a jump, a kink or a singularity on or near the spectrum: use a smoother fn, or raise Tolerance.";
      case CROWDED_CUT:
        return "The eigenvalues along the negative axis are too many, or too nearly defective, to"
            + " tell those on it from those just below it, and some of the latter may have been taken from above.";
      case NOISE:
        return "The values of fn are noise at an eigenvalue, as from cancellation in its formula: write it to cancel less, as with expm1 or log1p, or raise Tolerance.";
      case ROUGH_DRIVE:
        return "The values of c are noisy, as from single precision, or the times are too coarse for them, as far from 0 or at a"
            + " singularity: compute c with more digits, move that time to 0, or raise Tolerance.";
      case ONLY_ZEROS:
        return "fn has given nothing but zeros, and A is too large to rule out a narrow window of it at an eigenvalue: widen the window, or make sure that fn is not 0 everywhere.";
      case ENTRYWISE:
        return sentence(
            "The norm of the error is small, but the smallest entries are not certain",
            TOLERANCE + ", or leave out Entrywise");
      case CANCELLATION:
        return sentence("Intermediate values were much larger than the result", TOLERANCE);
      case BLURRED_ZEROS:
        return sentence(
            "A has eigenvalues that rounding cannot tell from zero, so its entries determine only about half the digits of the root",
            TOLERANCE);
      case ROUNDING:
      case SERIES_BOUND:
        return sentence(
            "The problem is too sensitive to rounding, or the result too small beside the data, to"
                + " be sure of more digits",
            TOLERANCE);
      default:
        return sentence("The iteration stalled or diverged", TOLERANCE);
    }
  }

  /** A further sentence where the result may only be too small for a relative error; else none. */
  static String onAbsoluteError(Obstacle obstacle, double error) {
    boolean mayBeSmall =
        EnumSet.of(
                Obstacle.ROUNDING, Obstacle.SERIES_BOUND, Obstacle.CANCELLATION, Obstacle.ENTRYWISE)
            .contains(obstacle);
    return mayBeSmall && Double.isFinite(error)
        ? String.format(
            Locale.ROOT,
            " If the absolute error is what matters, set AbsTol above its estimate of %.1e.",
            error)
        : "";
  }

  /** What keeps the call from some routes comes first, then the remedy for the cause itself. */
  private String sentence(String cause, String remedy) {
    List<String> remedies = new ArrayList<>();
    if (!settings.isAuto()) {
      remedies.add("use Method 'auto'");
    }
    if (settings.degree > 0) {
      remedies.add("leave out n");
    }
    if (settings.pade) {
      remedies.add("leave out Approximant");
    }
    if (settings.restart > 0) {
      remedies.add("leave out Restart");
    }
    if (matrixFree) {
      remedies.add("pass A as a stored matrix");
    }
    remedies.add((remedies.isEmpty() ? "" : "or ") + remedy);
    return cause + ": " + String.join(", ", remedies) + ".";
  }
}
