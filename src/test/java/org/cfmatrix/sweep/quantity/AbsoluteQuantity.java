package org.cfmatrix.sweep.quantity;

import java.util.Arrays;
import java.util.Locale;
import org.cfmatrix.Result;
import org.cfmatrix.sweep.problem.Call;
import org.cfmatrix.sweep.problem.Case;
import org.cfmatrix.sweep.problem.Reference;
import org.cfmatrix.sweep.request.Scalar;
import org.cfmatrix.sweep.shape.Oracle;

/** The product f(A)v with an absolute tolerance, which may be far wider than the relative one. */
public final class AbsoluteQuantity extends Quantity {
  private final double widening = dice.logUniform(0.1, 1e14);
  private double floor;

  public AbsoluteQuantity(Case problem, boolean asHandle) {
    super(problem, asHandle);
  }

  @Override
  Reference[] trueColumns() {
    Scalar f = placement.function(placement.times[0], 0);
    Oracle.Action action = oracle().act(f, problem.vectors[0]);
    int scale = f.exponent + problem.exponents[0];
    floor = Math.scalb(widening * action.value().norm(), scale);
    Reference reference =
        new Reference(action.value(), action.noisyValue(dice), action.sensitivity(dice), scale);
    return floor > 1e-290 && floor < 1e300
        ? new Reference[] {reference.withFloor(floor)}
        : new Reference[0];
  }

  @Override
  public Result solve() {
    return operator(Call.options(problem).withAbsoluteTolerance(floor * problem.tolerance))
        .solve(columns(Arrays.copyOf(problem.vectors, 1), problem.exponents));
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "absolute %.1e times wider", widening);
  }
}
