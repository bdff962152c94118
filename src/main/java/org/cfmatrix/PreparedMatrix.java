package org.cfmatrix;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.engine.Preparation;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.quantity.Evaluator;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.runtime.Heap;
import org.jspecify.annotations.Nullable;

/**
 * A matrix for many calls, with any function, time, tolerance and vectors. It goes wherever A goes,
 * and keeps what the calls learn: the analysis, the ordering and the factors, which are made as
 * soon as they repay their cost. Results meet their tolerance, but their last digits may depend on
 * earlier calls.
 *
 * <pre>{@code
 * PreparedMatrix p = CFMatrixFunction.prepare(SquareMatrix.of(a), Options.defaults());
 * Result y = CFMatrixFunction.expmv(p, b, times, Options.defaults());
 * }</pre>
 *
 * <p>With a mass matrix M it stands for inv(M) A. What it keeps is bounded, is given back when the
 * heap is short, and is freed when the object and its multiples are garbage. It may be shared
 * between threads.
 */
public final class PreparedMatrix extends SquareMatrix {
  /** Beyond this and its inverse, a factor goes into the entries, where overflow is seen. */
  private static final double LARGEST_TIME = 1e100;

  private final Preparation preparation;

  /** The threads, and whether the matrix learns from its calls. */
  private final Settings settings;

  // The matrix is scale times that of the preparation, after these turns.
  private final Complex scale;
  private final boolean transposed;
  private final boolean conjugated;

  private PreparedMatrix(
      Preparation preparation,
      Settings settings,
      Complex scale,
      boolean transposed,
      boolean conjugated) {
    super(preparation.matrix);
    this.preparation = preparation;
    this.settings = settings;
    this.scale = Checks.finite(scale, "The factor of a prepared matrix").add(Complex.ZERO);
    SparseMatrix stored = preparation.mass == null ? preparation.matrix.stored : null;
    boolean mirrored = conjugated && stored != null && stored.isHermitian();
    this.transposed = transposed ^ mirrored;
    this.conjugated = conjugated && !mirrored && !preparation.isReal();
  }

  /** A with the mass matrix of the options, for one call or one operator unless it is prepared. */
  static PreparedMatrix forCall(SquareMatrix a, Options options) {
    SparseMatrix mass = Checks.present(options, "options").massFor(Checks.present(a, "A").size());
    if (a instanceof PreparedMatrix && mass == null) {
      return (PreparedMatrix) a;
    }
    Settings own = a instanceof PreparedMatrix ? ((PreparedMatrix) a).settings : new Settings();
    return new PreparedMatrix(new Preparation(a.given(), mass), own, Complex.ONE, false, false);
  }

  /** The same matrix, which adapts its routes to its calls. */
  PreparedMatrix learning(Options options) {
    Settings own = new Settings();
    own.threads = settingsFor(options).threads;
    own.learns = true;
    PreparedMatrix learning = new PreparedMatrix(preparation, own, scale, transposed, conjugated);
    // Faults of A and of the mass matrix show now.
    learning.call(Exponential.phi(0), Options.defaults());
    return learning;
  }

  /** Returns c times this matrix. For exp and its relatives all multiples share what is kept. */
  public PreparedMatrix times(double c) {
    return times(Complex.ofCartesian(c, 0));
  }

  /** Like {@link #times(double)}, for a complex factor. */
  public PreparedMatrix times(Complex c) {
    Complex product = Checks.finite(c, "c").multiply(scale);
    return new PreparedMatrix(preparation, settings, product, transposed, conjugated);
  }

  /** Returns the transpose; with a mass matrix, that of inv(M) A. */
  public PreparedMatrix transpose() {
    return new PreparedMatrix(preparation, settings, scale, !transposed, conjugated);
  }

  /** Returns the complex conjugate. */
  public PreparedMatrix conjugate() {
    return adjoint().transpose();
  }

  /** Returns the conjugate transpose. */
  public PreparedMatrix adjoint() {
    return new PreparedMatrix(preparation, settings, scale.conj(), !transposed, !conjugated);
  }

  @Override
  public boolean isReal() {
    return preparation.isReal() && scale.getImaginary() == 0;
  }

  @Override
  GivenMatrix given() {
    if (preparation.mass != null) {
      throw CFMatrixException.invalidInput(
          "A matrix that was prepared with Mass serves only as A, and takes no second Mass. Pass"
              + " the matrices themselves.");
    }
    GivenMatrix plain = preparation.times(scale, conjugated).matrix;
    return transposed ? plain.transpose() : plain;
  }

  @Override
  @Nullable SparseMatrix pattern() {
    SparseMatrix stored = preparation.matrix.stored;
    return stored != null && transposed ? stored.transpose() : stored;
  }

  /** The function's values, as the object under which earlier calls have left their work. */
  ScalarFunction scalarOf(MatrixFunction fn) {
    return fn.isBuiltIn() ? preparation.first(fn.toString(), fn.scalar()) : fn.scalar();
  }

  /** The set-up of calls with a function and its inverse. */
  Evaluator call(ScalarFunction f, Options options) {
    Settings own = settingsFor(options);
    Formula formula = f.formula();
    // A function with a cut is tested against the cut of the matrix that was analysed.
    boolean asTime =
        formula != null
            && formula.isSumOf(Formula.Kind.PHI)
            && own.spectrum == null
            && Math.abs(Math.log(scale.abs())) < Math.log(LARGEST_TIME);
    try {
      Preparation used = preparation.times(asTime ? Complex.ONE : scale, conjugated);
      return new Evaluator(used.engine(f, own), own, asTime ? scale : Complex.ONE, transposed);
    } catch (OutOfMemoryError e) {
      throw Heap.exhausted();
    }
  }

  private Settings settingsFor(Options options) {
    Settings own = options.settings().copy();
    own.threads = own.threads > 0 ? own.threads : settings.threads;
    own.learns = settings.learns;
    return own;
  }
}
