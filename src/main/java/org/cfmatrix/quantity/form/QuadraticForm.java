package org.cfmatrix.quantity.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.cfmatrix.Method;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.choice.RouteFor;
import org.cfmatrix.choice.Selector;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.spectrum.Spectrum;

/** Picks the route for v' f(A) v: the {@link GaussRoute}, unless f(A) v costs less. */
final class QuadraticForm extends Selector<Problem, RouteFor<Problem>> {
  /** The form from f(A) v, by whichever route the engine takes. */
  private static final class ImageRoute implements RouteFor<Problem> {
    private final Call call;
    private final Supplier<Solution> fromImage;

    ImageRoute(Call call, Supplier<Solution> fromImage) {
      this.call = call;
      this.fromImage = fromImage;
    }

    @Override
    public boolean applies(Problem problem) {
      return true;
    }

    /** So it runs in place of any route that stands after it. */
    @Override
    public double cost(Problem problem, Spectrum known) {
      return UNKNOWN;
    }

    @Override
    public Outcome run(Problem problem, Spectrum known, double budget) {
      Solution form = fromImage.get();
      // The form is real if f is real at the eigenvalues.
      form =
          problem.function().isReal() && !call.settings.cutAbove
              ? form.withEntries(form.y.as(false))
              : form.realIfWithinError(problem.tolerance);
      return Outcome.of(problem, Collections.singletonList(form), known);
    }

    @Override
    public boolean isConclusive() {
      return true;
    }
  }

  private final ToDoubleFunction<Solution> error;

  /** Routes for f(A) v that only lend their prices, once the rule has proved not to be cheap. */
  private final List<RouteFor<Problem>> rivals;

  QuadraticForm(Problem problem, ToDoubleFunction<Solution> error, List<RouteFor<Problem>> rivals) {
    super(problem, Spectrum.of(problem.operator), Thresholds.NEGLIGIBLE_COST);
    this.error = error;
    this.rivals = new ArrayList<>(rivals);
  }

  /** Returns the form of the one unit, as a solution with one entry. */
  static Solution solve(Call call, InnerProducts left, Supplier<Solution> fromImage) {
    Operator operator = call.analysis.operator();
    if (!operator.isHermitian() || call.analysis.quotient != null || call.engine.projects()) {
      return fromImage.get();
    }
    Vec v = left.units.get(0);
    Problem problem =
        new Problem(
            operator,
            v.as(v.isComplex() || !operator.isReal()),
            Collections.singletonList(call.function()),
            call.settings.tolerance,
            false,
            Double.NEGATIVE_INFINITY,
            call.work);
    List<RouteFor<Problem>> rivals = new ArrayList<>();
    // The routes of 'krylov' need twice the products of the rule.
    call.engine.routes().stream()
        .filter(route -> route.method != Method.KRYLOV)
        .forEach(rivals::add);
    ToDoubleFunction<Solution> error =
        form -> left.column(form, left.exponents[0]).error(false, call.settings);
    return new QuadraticForm(problem, error, rivals)
        .solve(
            Arrays.asList(new GaussRoute(call, !v.isComplex()), new ImageRoute(call, fromImage)));
  }

  Solution solve(List<RouteFor<Problem>> routes) {
    select(routes);
    return best.get(0);
  }

  @Override
  protected Outcome run(RouteFor<Problem> route, Supplier<Outcome> turn) {
    if (route.isConclusive()) {
      return turn.get();
    }
    Outcome outcome = Outcome.declinedOn(CFMatrixException.Kind.DOMAIN, known, turn);
    if (outcome.status == Outcome.Status.PAUSED) {
      offer(rivals);
      rivals.clear();
    }
    // The engine knows what the options make of an eigenvalue on a cut.
    return outcome.reason == null ? outcome : Outcome.declined(known);
  }

  @Override
  protected boolean isSettledBy(List<Solution> forms) {
    return error.applyAsDouble(forms.get(0)) <= problem.tolerance
        || (problem.work.hasLimit() && problem.work.isSpent());
  }

  @Override
  protected List<Solution> better(List<Solution> earlier, List<Solution> later) {
    return error.applyAsDouble(earlier.get(0)) < error.applyAsDouble(later.get(0))
        ? earlier
        : later;
  }
}
