package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Operator;
import org.jspecify.annotations.Nullable;

/**
 * The search for a real pole just beyond the spectrum, for functions that decay. They become
 * functions of W = inv(pole - sign A), where the sign puts the end that matters on the right.
 * Poles, ends and the enclosure are all those of sign A.
 */
public final class PoleSearch {
  /** The pole lies this many decay lengths beyond the spectrum; near the best for 10 digits. */
  static final double OFFSET = 10;

  /** Keeps a Ritz value that is zero to rounding on the side of the stiff modes. */
  static final double LEAST_EIGENVALUE = 1e-70;

  /** A pole further off than this many decay lengths is moved closer. */
  private static final double TOO_FAR = 80;

  /** The offset grows by this factor after each pole that lies inside the spectrum. */
  private static final double RETREAT = 8;

  /** The new offset is the old pole's distance over this, unless the usual offset is more. */
  private static final double APPROACH = 30;

  /** Rounded poles lie on a grid with a spacing of this many decay lengths. */
  private static final double GRID = 5;

  private final KrylovProblem problem;
  private final double decayLength;
  private final double sign;
  private final Box enclosure;

  /** The right end of the spectrum, as far as it is known, and the pole's distance from it. */
  private double end;

  private double offset;

  /**
   * Starts at 0, or at the end of the Ritz values or of the enclosure.
   *
   * @param problem functions that decay towards one side, all over about the given length
   * @param ritz eigenvalue estimates of A, if there are any yet
   */
  public PoleSearch(KrylovProblem problem, double decayLength, @Nullable Box ritz) {
    this.problem = problem;
    this.decayLength = decayLength;
    sign = sign(problem.functions);
    enclosure = oriented(problem.operator.enclosure());
    end = Math.min(enclosure.right, ritz == null ? 0 : Math.max(0, oriented(ritz).right));
    offset = OFFSET * decayLength;
  }

  /** 1 for functions that decay towards the left, -1 for those that decay towards the right. */
  public static double sign(List<ScalarFunction> functions) {
    return Math.signum(functions.get(0).decayRate());
  }

  double sign() {
    return sign;
  }

  double decayLength() {
    return decayLength;
  }

  Box enclosure() {
    return enclosure;
  }

  double end() {
    return end;
  }

  /** The pole to try next. */
  public double pole() {
    return end + offset;
  }

  /** A pole a little further off, which repeated solves are likely to ask for again. */
  double roundedPole() {
    return Math.ceil(end / (GRID * decayLength)) * GRID * decayLength + offset;
  }

  /** Whether the enclosure alone proves that the pole lies beyond the spectrum. */
  public boolean isCertainlyBeyond(double pole) {
    return pole > enclosure.right;
  }

  public boolean isTooFar(double distance) {
    return distance > TOO_FAR * decayLength;
  }

  /** Moves on from a pole that lies inside the spectrum. */
  public void retreat() {
    offset *= RETREAT;
  }

  /** Moves on from a pole that has shown the end of the spectrum at the given distance. */
  public void approach(double newEnd, double distance) {
    end = newEnd;
    offset = Math.max(OFFSET * decayLength, distance / APPROACH);
  }

  /** A box around the eigenvalues of W, for a Hermitian A and a pole beyond its spectrum. */
  Box enclosureOfInverse(double pole) {
    double least = Math.max(1 / (pole - enclosure.left), LEAST_EIGENVALUE);
    double most = isCertainlyBeyond(pole) ? 1 / (pole - enclosure.right) : Double.POSITIVE_INFINITY;
    return new Box(least, most, 0, 0);
  }

  /** The problem in terms of W, which is the given operator. */
  KrylovProblem inverted(Operator inverse, double pole, Rival rival) {
    List<ScalarFunction> functions = new ArrayList<>(problem.functions);
    functions.replaceAll(
        f -> ChangedVariable.inverted(ChangedVariable.scaled(f, Scalars.real(sign)), pole));
    return new KrylovProblem(inverse, problem.v, functions, problem.tolerance, rival, problem.run);
  }

  private Box oriented(Box box) {
    return sign > 0 ? box : new Box(-box.right, -box.left, -box.top, -box.bottom);
  }
}
