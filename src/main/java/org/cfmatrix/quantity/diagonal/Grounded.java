package org.cfmatrix.quantity.diagonal;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.analysis.NullVectors;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.NullSpaceSolver;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Places;

/** The determinant and the inverse without a null space, from those of the grounded matrix G. */
final class Grounded {
  private final Call call;
  private final NullSpaceSolver solver;

  Grounded(Call call, NullSpaceSolver solver) {
    this.call = call;
    this.solver = solver;
  }

  /** For G, with a share of the tolerance. */
  private Call onGround(double share, Complex time) {
    Settings settings = call.settings.withNullSpaceKept();
    settings.tolerance =
        Math.max(share * settings.tolerance, Math.min(settings.tolerance, DiagonalProblem.FINEST));
    settings.absoluteTolerance *= share;
    settings.spectrum = null;
    return call.on(solver.grounded()).with(settings).of(call.f, time);
  }

  Solution logDeterminant() {
    Call ground = onGround(0.25, Complex.ONE);
    Solution whole =
        DiagonalEvaluator.solve(ground, Quantity.LOG_DETERMINANT, Places.diagonal(call.size()));
    Complex scale = call.analysis.factor.log().multiply(call.size());
    Complex excess = solver.grounding().logOfExcess;
    Complex value = whole.y.get(0).add(scale).subtract(excess);
    if (DiagonalEvaluator.hasRealDeterminant(call.analysis)) {
      value =
          Complex.ofCartesian(
              value.getReal(), Math.rint(value.getImaginary() / Math.PI) % 2 == 0 ? 0 : Math.PI);
    }
    double error = whole.error + Scalars.EPSILON * (scale.abs() + excess.abs());
    return LogDeterminant.of(value, error).foundBy(whole.route(), whole.method(), false);
  }

  /** Few columns are better solved on A itself, and so is a matrix without affordable factors. */
  static boolean suitsInverse(Call call, Places places) {
    MatrixPair pair = call.analysis.pair;
    return pair != null
        && NullSpaceSolver.exponentOf(call.f) == -1
        && Arrays.stream(places.columns)
            .distinct()
            .skip(DiagonalCosts.FEW_COLUMNS)
            .findAny()
            .isPresent()
        && DiagonalCosts.leastInversions(pair, 1, true) < DiagonalCosts.LIMIT;
  }

  /** A bound on the norm of (P x) w' at the places, for an x of norm 1. They may miss most of Z. */
  private double reachOfProjected(Vec w, Places places, int mostInLine) {
    NullVectors space = solver.space;
    double reach = Places.reachOf(w, mostInLine);
    double byTerms = reach;
    for (int i = 0; i < space.right.size() && byTerms < space.norm() * reach; i++) {
      byTerms +=
          space.left.get(i).norm() * places.ofOuter(space.right.get(i), w, space.parts).norm();
    }
    return Math.min(byTerms, space.norm() * reach);
  }

  /** For F = inv(G) and P = I - Z W', the result P F P is F - Z (F' W)' - (P F Z) W'. */
  Solution inverse(Quantity quantity, Places places) {
    Quantity each = quantity.isSum() ? Quantity.DIAGONAL : quantity;
    Solution sum = DiagonalEvaluator.solve(onGround(0.25, call.analysis.factor), each, places);
    Call products = onGround(1.0 / 64, call.analysis.factor).entrywise(false);
    NullVectors space = solver.space;
    int most = places.mostInLine(call.size());
    call.work.keep(null);
    call.work.expectColumns(2 * space.right.size());
    for (int j = 0; j < space.right.size(); j++) {
      Vec z = space.right.get(j);
      Vec w = space.left.get(j);
      Solution image = products.times(z);
      boolean mirrors =
          call.analysis.quotient == null
              && call.analysis.operator().isHermitian()
              && call.analysis.factor.getImaginary() == 0;
      Solution row = mirrors ? image : products.adjoint().times(w);
      Solution column = space.project(image.withError(0, image.obstacle));
      sum =
          sum.plus(
                  Scalars.real(-1),
                  row.withVector(places.ofOuter(z, row.y, space.parts), Places.reachOf(z, most)))
              .plus(
                  Scalars.real(-1),
                  column.withVector(
                      places.ofOuter(column.y, w, space.parts), Places.reachOf(w, most)))
              .plus(
                  Complex.ONE,
                  image.withVector(sum.y.zerosLike(), reachOfProjected(w, places, most)))
              .foundBy(sum.route(), sum.method(), false);
    }
    return quantity
        .of(
            sum.y,
            sum.logScale,
            sum.error,
            Math.sqrt(places.count()) * sum.error,
            sum.degree,
            sum.obstacle)
        .foundBy(sum.route(), sum.method(), false);
  }
}
