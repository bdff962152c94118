package org.cfmatrix.quantity;

import java.util.AbstractList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.Engine;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Spectrum;

/**
 * The products with f(time A) that a quantity is made from, with the options and work of a call.
 */
public final class Call {
  public final Engine engine;
  public final Analysis analysis;
  public final Settings settings;
  public final ScalarFunction f;
  public final Complex time;
  public final Transposition transposition;
  public final Work work;

  public Call(
      Engine engine,
      Settings settings,
      ScalarFunction f,
      Complex time,
      Transposition transposition,
      Work work) {
    this.engine = engine;
    this.settings = settings;
    this.f = f;
    this.time = time;
    this.transposition = transposition;
    this.work = work;
    analysis = engine.analysis();
  }

  /** The same for another matrix. */
  public Call on(Engine other) {
    return new Call(other, settings, f, time, transposition, work);
  }

  public Call of(ScalarFunction g, Complex otherTime) {
    return new Call(engine, settings, g, otherTime, transposition, work);
  }

  public Call with(Settings others) {
    return new Call(engine.with(others), others, f, time, transposition, work);
  }

  public Call entrywise(boolean entrywise) {
    return entrywise == settings.entrywise ? this : with(settings.withEntrywise(entrywise));
  }

  public Call adjoint() {
    return new Call(engine, settings, f, time, transposition.adjoint(), work);
  }

  public int size() {
    return analysis.operator().size();
  }

  /** The function of the analysed operator. */
  public ScalarFunction function() {
    return analysis.functionAt(f, time);
  }

  /** Whether f(time A) is a multiple of the identity. */
  public boolean isScalar() {
    return !engine.projects()
        && (Scalars.isZero(time) || analysis.operator().enclosure().isPoint());
  }

  /** Whether f may be undefined at an eigenvalue. */
  public boolean mayBeSingular() {
    return !f.isEntire();
  }

  /** A further solve gains nothing on the caller's n, and would exceed the caller's iterations. */
  public boolean mayRetry() {
    return !work.hasLimit() && settings.degree == 0;
  }

  /** Whether a componentwise route would take seconds at most, so that it may be tried unasked. */
  public boolean affordsSmallEntries() {
    Formula formula = function().formula();
    MatrixPair pair = analysis.pair;
    if (formula == null
        || pair == null
        || engine.projects()
        || settings.fixesFraction()
        || !settings.isAuto()) {
      return false;
    }
    double norm = formula.terms.get(0).scale.abs() * pair.operator().enclosure().radius();
    return pair.size() <= FormThresholds.LARGEST_ENTRYWISE
        || (formula.isSumOf(Formula.Kind.PHI)
            && (1 + norm) * pair.matrix.cost() <= FormThresholds.MOST_TAYLOR_WORK);
  }

  /** The relative error that the tolerance is about. */
  public double errorOf(ScaledColumn column) {
    return column.error(settings.entrywise, settings);
  }

  /** Lets the routes use the absolute tolerance, where a result is the sum of so many products. */
  public void shareAbsoluteTolerance(int terms) {
    // A transposed product is multiplied by the mass matrix afterwards.
    if (analysis.quotient == null || !transposition.isTransposed()) {
      work.expectFloor(settings.logOfFloor() - Math.log(terms));
    }
  }

  /** As {@link Engine#solve}, at these times in place of the call's. */
  public List<Solution> solve(List<Complex> times, Vec v, int exponent, double tolerance) {
    return transposition.solve(this, times, v, exponent, tolerance);
  }

  /**
   * Solves for a vector that is going to be multiplied by 2^twos. That may hide any error in
   * underflow, but beside a singularity a vector without a digit may stand for an infinite one.
   */
  public Solution solve(Vec v, int twos, double tolerance) {
    int exponent = mayBeSingular() ? Math.max(twos, 0) : twos;
    Solution y = solve(Collections.singletonList(time), v, exponent, tolerance).get(0);
    return mayBeSingular() && y.relativeError() > Thresholds.ERROR_OUTSIDE_DOMAIN
        ? y.withError(Double.POSITIVE_INFINITY, y.obstacle)
        : y;
  }

  /** The same, as an outcome that declines where the solve fails in this way. */
  public Outcome attempt(Vec v, int twos, double tolerance, CFMatrixException.Kind failure) {
    Spectrum known = Spectrum.of(analysis.operator());
    return Outcome.declinedOn(
        failure,
        known,
        () -> {
          Solution y = solve(v, twos, tolerance);
          return Outcome.of(y.relativeError() <= tolerance, Collections.singletonList(y), known);
        });
  }

  /** The product with a vector that is far from overflow and underflow. */
  public Solution times(Vec v) {
    return solve(Collections.singletonList(time), v, 0, settings.tolerance).get(0);
  }

  /** The same for many: makes each when its turn comes, and hands over its image and index. */
  public void forEach(int count, IntFunction<Vec> vector, ObjIntConsumer<Solution> action) {
    List<Vec> vectors =
        new AbstractList<Vec>() {
          @Override
          public Vec get(int index) {
            return vector.apply(index);
          }

          @Override
          public int size() {
            return count;
          }
        };
    ColumnSolver solver = new ColumnSolver(this, Collections.singletonList(time), vectors);
    for (int j = 0; j < count; j++) {
      Interruption.check();
      action.accept(solver.solve(j, 0).get(0), j);
    }
  }
}
