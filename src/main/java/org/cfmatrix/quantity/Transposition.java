package org.cfmatrix.quantity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.Engine;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;

/** Whether f(A) is applied as it is, transposed, conjugated or both. */
public final class Transposition {
  public static final Transposition PLAIN = new Transposition(false, false);

  private final boolean transposed;
  private final boolean conjugated;

  private Transposition(boolean transposed, boolean conjugated) {
    this.transposed = transposed;
    this.conjugated = conjugated;
  }

  public Transposition transpose() {
    return new Transposition(!transposed, conjugated);
  }

  public Transposition adjoint() {
    return new Transposition(!transposed, !conjugated);
  }

  /** Takes the diagonal or the trace of f(A) to that of this operator, in place. */
  public Evaluation ofDiagonal(Evaluation plain) {
    plain.columns[0] = conjugated ? plain.columns[0].conjugate() : plain.columns[0];
    return plain;
  }

  public boolean isTransposed() {
    return transposed;
  }

  public boolean isPlain() {
    return !transposed && !conjugated;
  }

  List<Solution> solve(Call call, List<Complex> times, Vec v, int exponent, double tolerance) {
    ScalarFunction f = call.f;
    Work work = call.work;
    Engine used = transposed ? call.engine.transpose() : call.engine;
    MassOperator quotient = transposed && !used.hasSingularMass() ? used.analysis().quotient : null;
    Vec start = conjugated ? v.conjugate() : v;
    List<Solution> solutions;
    if (quotient == null) {
      solutions = new ArrayList<>(used.solve(f, times, start, exponent, tolerance, work));
    } else {
      // The transpose of f(inv(M) A) is M.' f(inv(M.') A.') inv(M.').
      Vec divided = start.as(start.isComplex() || !quotient.isReal()).copy();
      quotient.divide(divided);
      double finer = tolerance / (2 * quotient.condition);
      solutions = new ArrayList<>(used.solve(f, times, divided, exponent, finer, work));
      solutions.replaceAll(solution -> timesMass(solution, quotient, work));
      if (f.isBlackBox() && used.analysis().isReal() && !v.isComplex()) {
        // The finer tolerance may have kept an imaginary part that is only error.
        solutions.replaceAll(solution -> solution.realIfWithinError(tolerance));
      }
    }
    if (conjugated) {
      solutions.replaceAll(solution -> solution.withEntries(solution.y.conjugate()));
    }
    return solutions;
  }

  /** As {@link Engine#jump}. */
  Solution jump(Call call, int k, Vec v) {
    Engine used = transposed ? call.engine.transpose() : call.engine;
    Solution y = used.jump(k, conjugated ? v.conjugate() : v, call.work);
    return conjugated ? y.withEntries(y.y.conjugate()) : y;
  }

  /** As {@link Engine#solveBundle}, for an operator without a mass matrix. */
  List<List<Solution>> solveBundle(Call call, List<Complex> times, List<Vec> columns, int steps) {
    List<Vec> starts = new ArrayList<>(columns);
    starts.replaceAll(v -> conjugated ? v.conjugate() : v);
    List<List<Solution>> solutions =
        (transposed ? call.engine.transpose() : call.engine)
            .solveBundle(call.f, times, starts, call.settings.tolerance, steps, call.work);
    for (List<Solution> own : solutions) {
      if (conjugated && !own.isEmpty()) {
        own.replaceAll(solution -> solution.withEntries(solution.y.conjugate()));
      }
    }
    return solutions;
  }

  private static Solution timesMass(Solution solution, MassOperator quotient, Work work) {
    Vec y = solution.y.zerosLike();
    quotient.mass.multiply(solution.y, y, work.threads);
    double[] own = solution.entryErrors();
    double[] errors = new double[y.size()];
    // The solve with M and the product with it each round relative to the entries.
    double rounding = 8 * Scalars.EPSILON * quotient.scaledCondition();
    Arrays.setAll(errors, i -> rounding * solution.y.modulus(i) + (own == null ? 0 : own[i]));
    double error = Vec.wrap(quotient.mass.moduliTimes(Vec.wrap(errors, null)), null).norm();
    error += own == null ? solution.error * quotient.condition / quotient.inverseNorm : 0;
    return solution.withVector(y, 1).withError(error, solution.obstacle);
  }
}
