package org.cfmatrix;

import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Family;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.scalar.Box;
import org.jspecify.annotations.Nullable;

/** The options of a call. Immutable: each {@code with} method returns a changed copy. */
public final class Options {
  private static final Options DEFAULTS = new Options();

  // The fields are set only on a fresh copy, before anyone else sees it.
  private Settings settings = new Settings();
  private @Nullable SquareMatrix mass;
  private @Nullable ProgressListener progress;

  private Options() {}

  /** Returns the defaults: tolerance 1e-10, and everything else chosen for the problem. */
  public static Options defaults() {
    return DEFAULTS;
  }

  private Options copy() {
    Options copy = new Options();
    copy.settings = settings.copy();
    copy.mass = mass;
    copy.progress = progress;
    return copy;
  }

  private Options with(Consumer<Settings> change) {
    Options copy = copy();
    change.accept(copy.settings);
    return copy;
  }

  /** Sets the relative 2-norm error that each column may have against the true f(A)v. */
  public Options withTolerance(double value) {
    return with(
        s -> {
          s.tolerance = Checks.tolerance(value);
          s.toleranceIsGiven = true;
        });
  }

  /**
   * Also accepts a column if the 2-norm of its error is at most this, which is 0 by default. That
   * spares the work and the failure for a result that has decayed or cancels to zero.
   */
  public Options withAbsoluteTolerance(double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw CFMatrixException.invalidInput(
          "AbsTol is " + value + ". Use a finite number that is not negative, such as 1e-14.");
    }
    return with(s -> s.absoluteTolerance = value);
  }

  /**
   * Makes the tolerance hold for each entry of the result that does not underflow, and not just for
   * the norm. That is met for small matrices, and for exp of a Markov chain or reaction network of
   * any size; elsewhere the result may say that it is not.
   */
  public Options withEntrywise(boolean value) {
    return with(s -> s.entrywise = value);
  }

  /**
   * Divides each column of the result by its 2-norm, whose logarithm goes to {@link
   * Result#logNorms}. Nothing then overflows or underflows, and a zero column stays zero. The
   * {@code apply} methods refuse this option, since they stand for a linear map.
   */
  public Options withNormalize(boolean value) {
    return with(s -> s.normalize = value);
  }

  /** Sets what roots, powers and the logarithm do with an eigenvalue on the negative axis. */
  public Options withCut(Cut value) {
    return with(s -> s.cutAbove = Checks.present(value, "Cut") == Cut.ABOVE);
  }

  /**
   * Sets what the function does on the null space of A. Eigenvalues count as zero below the norm of
   * A times 2.2e-16 times its order, but at least 7e-15 and at most 1e-13 times that norm.
   */
  public Options withNullSpace(NullSpace value) {
    return with(s -> s.ignoresNullSpace = Checks.present(value, "NullSpace") == NullSpace.IGNORE);
  }

  /**
   * Says that the entries of A were rounded to single precision. A positive power then takes
   * negative eigenvalues within that rounding for zeros, and positive ones of their size too.
   */
  public Options withSinglePrecisionData(boolean value) {
    return with(s -> s.singleData = value);
  }

  /** Sets the way to solve the CF system. */
  public Options withMethod(Method value) {
    return with(s -> s.method = Checks.present(value, "Method"));
  }

  /** Sets the way to choose the fraction. */
  public Options withApproximant(Approximant value) {
    return with(s -> s.pade = Checks.present(value, "Approximant") == Approximant.PADE);
  }

  /**
   * Fixes the length n of the fraction; it is shorter only if more levels would change nothing.
   * {@link Method#AUTO} then means {@link Method#GMRES} for a stored matrix.
   */
  public Options withDegree(int n) {
    return with(s -> s.degree = Checks.within(n, 1, Family.LONGEST, "n"));
  }

  /** Sets the preconditioner of {@link Method#GMRES}. */
  public Options withPreconditioner(Preconditioner value) {
    return with(s -> s.ilu = Checks.present(value, "Preconditioner") == Preconditioner.ILU);
  }

  /**
   * Sets the steps between restarts of GMRES, and of the Krylov method for a matrix that is not
   * Hermitian. {@code Integer.MAX_VALUE} asks for no restarts.
   */
  public Options withRestart(int steps) {
    return with(s -> s.restart = Checks.within(steps, 1, Integer.MAX_VALUE, "Restart"));
  }

  /** Limits the iterations for each vector. */
  public Options withMaxIterations(int count) {
    return with(s -> s.maxIterations = Checks.within(count, 1, Integer.MAX_VALUE, "MaxIterations"));
  }

  /**
   * Has a fraction that is fixed in advance cover the box around these points, as well as the
   * estimate of the spectrum. A box that is too small therefore does no harm.
   */
  public Options withSpectrum(Complex... points) {
    Checks.within(
        Checks.present(points, "Spectrum").length, 1, Integer.MAX_VALUE, "The length of Spectrum");
    for (Complex point : points) {
      Checks.finite(point, "An entry of Spectrum");
    }
    return with(s -> s.spectrum = Box.around(Arrays.asList(points)));
  }

  /**
   * Asks for f(inv(M) A) v, without forming inv(M) A. M must be stored. For exp and phi_k of a
   * stored A it may be singular: the result then solves M y' = A y, whose start is projected.
   */
  public Options withMass(SquareMatrix matrix) {
    if (Checks.present(matrix, "Mass").stored() == null) {
      throw CFMatrixException.invalidInput("Mass is an operator. Pass a stored matrix.");
    }
    Options copy = copy();
    copy.mass = matrix;
    return copy;
  }

  /** Limits the threads, which by default are all processors. The result does not depend on it. */
  public Options withThreads(int count) {
    return with(s -> s.threads = Checks.within(count, 1, Integer.MAX_VALUE, "Threads"));
  }

  /** Sets a listener for the convergence history. */
  public Options withProgress(ProgressListener listener) {
    Options copy = copy();
    copy.progress = Checks.present(listener, "The progress listener");
    return copy;
  }

  /** Returns the tolerance and every option that differs from its default. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "Options[", "]");
    BiConsumer<Boolean, String> show =
        (isSet, option) -> {
          if (isSet) {
            text.add(option);
          }
        };
    text.add("Tolerance=" + settings.tolerance);
    show.accept(settings.absoluteTolerance > 0, "AbsoluteTolerance=" + settings.absoluteTolerance);
    show.accept(!settings.isAuto(), "Method=" + settings.method);
    show.accept(settings.pade, "Approximant=pade");
    show.accept(settings.degree > 0, "Degree=" + settings.degree);
    show.accept(!settings.ilu, "Preconditioner=none");
    show.accept(settings.restart > 0, "Restart=" + settings.restart);
    show.accept(settings.maxIterations > 0, "MaxIterations=" + settings.maxIterations);
    show.accept(settings.spectrum != null, "Spectrum");
    show.accept(mass != null, "Mass=" + mass);
    show.accept(settings.entrywise, "Entrywise");
    show.accept(settings.normalize, "Normalize");
    show.accept(settings.cutAbove, "Cut=above");
    show.accept(settings.ignoresNullSpace, "NullSpace=ignore");
    show.accept(settings.singleData, "SinglePrecisionData");
    show.accept(settings.threads > 0, "Threads=" + settings.threads);
    show.accept(progress != null, "Progress");
    return text.toString();
  }

  Settings settings() {
    return settings;
  }

  @Nullable SparseMatrix massFor(int size) {
    if (mass != null && mass.size() != size) {
      throw CFMatrixException.invalidInput(
          "Mass has " + mass.size() + " rows and A has " + size + ". Make them equal.");
    }
    return mass == null ? null : mass.stored();
  }

  @Nullable ProgressListener progress() {
    return progress;
  }
}
