package org.cfmatrix.quantity.diagonal;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.ProgressListener;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.NullSpaceSolver;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Logarithm;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.Evaluation;
import org.cfmatrix.quantity.Evaluator;
import org.cfmatrix.quantity.Transposition;
import org.cfmatrix.sparse.Places;

/** Takes a call for a diagonal, other entries, a trace or a log-determinant to its result. */
public final class DiagonalEvaluator {
  private final Evaluator evaluator;
  private final ProgressListener observer;

  public DiagonalEvaluator(Evaluator evaluator, ProgressListener observer) {
    if (evaluator.normalizes()) {
      throw CFMatrixException.invalidInput(
          "Normalize does not suit a diagonal, entries, a trace or a determinant. Leave it out.");
    }
    this.evaluator = evaluator;
    this.observer = observer;
  }

  /** One column: the diagonal of f(time A). */
  public Evaluation diagonal(ScalarFunction f, Complex time) {
    return evaluate(f, time, Quantity.DIAGONAL);
  }

  /** One column: the entries of f(time A) at these places. */
  public Evaluation entries(ScalarFunction f, Complex time, Places places) {
    return evaluate(f, time, Quantity.ENTRIES, places);
  }

  /** One column of one entry: the trace of f(time A). */
  public Evaluation trace(ScalarFunction f, Complex time) {
    return evaluate(f, time, Quantity.TRACE);
  }

  /** One column of one entry: the principal logarithm of the determinant. */
  public Evaluation logDeterminant() {
    return evaluate(new Logarithm(), Complex.ONE, Quantity.LOG_DETERMINANT);
  }

  private Evaluation evaluate(ScalarFunction f, Complex time, Quantity quantity) {
    return evaluate(f, time, quantity, Places.diagonal(evaluator.size()));
  }

  private Evaluation evaluate(ScalarFunction f, Complex time, Quantity quantity, Places places) {
    boolean number = quantity.isSum();
    return (number ? evaluator.normwise() : evaluator)
        .evaluate(
            number ? 1 : places.count(),
            1,
            f,
            time,
            Transposition.PLAIN,
            observer,
            (call, result) -> result.set(0, solve(call, quantity, places), 0));
  }

  static Solution solve(Call given, Quantity quantity, Places places) {
    SparseMatrix entries = given.analysis.quotient == null ? given.analysis.given().stored : null;
    Call call = given;
    if (call.settings.ignoresNullSpace && !call.engine.hasSingularMass()) {
      call = call.on(call.engine.storedIfSmall(call.work));
      NullSpaceSolver projected = call.engine.nullSpace(call.work);
      if (projected == null) {
        call = given.with(given.settings.withNullSpaceKept());
      } else if (call.analysis.pair != null && quantity == Quantity.LOG_DETERMINANT) {
        return new Grounded(call, projected).logDeterminant();
      } else if (Grounded.suitsInverse(call, places)) {
        return withKnownSigns(
            call, quantity, new Grounded(call, projected).inverse(quantity, places));
      }
    }
    DiagonalProblem problem = new DiagonalProblem(call, quantity, places, entries);
    if (quantity == Quantity.ENTRIES && problem.groups().length == 0) {
      return Solution.zero(Vec.zeros(places.count(), false));
    }
    if (quantity == Quantity.LOG_DETERMINANT) {
      Solution found = DiagonalSelector.solve(problem);
      return found.route().equals(FactorisationRoute.NAME) ? found : principal(call, found);
    }
    return withKnownSigns(
        call,
        quantity,
        call.isScalar()
            ? new ColumnDiagonal(problem).compute(false)
            : DiagonalSelector.solve(problem));
  }

  /** Drops an imaginary part that can only be error. */
  private static Solution withKnownSigns(Call call, Quantity quantity, Solution solution) {
    Analysis analysis = call.analysis;
    if (!solution.y.isComplex()) {
      return solution;
    }
    // An eigenvalue on the cut makes the result complex, whatever the data.
    boolean offCut =
        !call.settings.cutAbove || Vec.wrap(solution.y.part(1), null).norm() <= solution.error;
    boolean realMatrix =
        analysis.isReal()
            || (analysis.operator().isHermitian()
                && analysis.factor.getImaginary() == 0
                && (quantity.isSum()
                    || (analysis.quotient == null && quantity == Quantity.DIAGONAL)));
    if (call.f.isBlackBox()) {
      return realMatrix ? solution.realIfWithinError(call.settings.tolerance) : solution;
    }
    return offCut && realMatrix && call.f.isReal() && call.time.getImaginary() == 0
        ? solution.withEntries(solution.y.as(false))
        : solution;
  }

  static boolean hasRealDeterminant(Analysis analysis) {
    return analysis.isReal()
        || (analysis.operator().isHermitian() && analysis.factor.getImaginary() == 0);
  }

  /** From the trace of log(A), whose imaginary part may differ by multiples of 2 pi. */
  private static Solution principal(Call call, Solution trace) {
    Vec y = DiagonalProblem.inScale(trace, 0).as(true);
    double phase = y.part(1)[0];
    boolean cutAbove = call.settings.cutAbove;
    // Negative eigenvalues are counted, and their parity is the sign.
    double error = DiagonalProblem.timesExp(trace.error, trace.logScale);
    error += cutAbove && error > 1 && phase != 0 ? Math.PI : 0;
    if (hasRealDeterminant(call.analysis)) {
      phase = cutAbove && Math.rint(phase / Math.PI) % 2 != 0 ? Math.PI : 0;
    }
    Solution solution = LogDeterminant.of(Complex.ofCartesian(y.re()[0], phase), error);
    return new Solution(
            solution.y, solution.norm, 0, solution.error, 0, trace.degree, trace.obstacle)
        .foundBy(trace.route(), trace.method(), false);
  }
}
