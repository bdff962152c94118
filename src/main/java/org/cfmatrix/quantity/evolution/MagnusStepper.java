package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.Engine;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The commutator-free Magnus step of order 4, as two exponentials on the engine's routes. Two half
 * steps beside a whole one show its error. Where the coefficients are constant, one exponential is
 * exact at any length. See Blanes and Moan, Appl. Numer. Math. 56, 2006.
 */
final class MagnusStepper extends Stepper {
  private static final double GAUSS_OFFSET = Math.sqrt(3) / 6;

  /** Analysing a matrix, in products; and setting up the routes, whatever its size. */
  private static final double ANALYSIS = 30;

  private static final double OVERHEAD = 5e5;

  private final Generator generator;
  private final Settings settings;

  MagnusStepper(Generator generator, Settings given) {
    this.generator = generator;
    settings = given.copy();
    settings.normalize = true;
    price = 4 * (OVERHEAD + 2 * ANALYSIS * generator.cost);
  }

  @Override
  boolean passesOverResults(Piece piece, double gap) {
    return piece.isConstant();
  }

  @Override
  @Nullable List<List<Solution>> take(Step step) {
    generator.work.expectColumns(step.starts.size());
    List<Solution> starts =
        step.starts.stream()
            .map(y -> labelled(y, Solution.SCALAR, Method.KRYLOV))
            .collect(Collectors.toList());
    double[] allowed =
        Arrays.stream(step.tolerances)
            .map(tolerance -> tolerance * Math.max(step.part, 0.01))
            .toArray();
    List<List<Solution>> columns;
    double miss = 0;
    if (step.piece.isConstant()) {
      columns = exponentials(step.piece.at(0, step.length), step.shares, starts, allowed);
    } else {
      double half = step.length / 2;
      List<Solution> whole = magnus(step.piece, step.offset, step.length, starts, allowed);
      List<Solution> halves =
          magnus(
              step.piece,
              step.offset + half,
              half,
              magnus(step.piece, step.offset, half, starts, allowed),
              allowed);
      for (int j = 0; j < starts.size(); j++) {
        Solution y = halves.get(j);
        miss =
            Math.max(
                miss,
                y.distance(whole.get(j))
                    / (4 * allowed[j] * y.norm + y.error + whole.get(j).error));
      }
      columns = halves.stream().map(Collections::singletonList).collect(Collectors.toList());
    }
    for (int j = 0; j < starts.size() && settings.isAuto() && !generator.work.hasLimit(); j++) {
      // Other steps may have the digits that the routes have missed.
      miss = Math.max(miss, Solution.worst(columns.get(j)).relativeError() / step.tolerances[j]);
    }
    growth = miss < 1e3 ? Math.min(4, 0.8 * Math.pow(miss, -0.25)) : 0.1;
    return miss <= 1 ? columns : null;
  }

  /**
   * The logarithm of what the exponential does to a random vector, once that has settled. Without a
   * digit of the result it is a bound, since each mode has a weight of about 1.
   */
  double rise(Coefficients c) {
    Vec probe =
        Vec.random(
            generator.matrices.get(0).size(),
            !generator.isReal() || Arrays.stream(c.im).anyMatch(x -> x != 0),
            1);
    List<Solution> start =
        Collections.singletonList(labelled(probe, Solution.SCALAR, Method.KRYLOV));
    generator.work.expectColumns(1);
    List<Solution> y = exponentials(c, new double[] {0.5, 1}, start, new double[] {0.02}).get(0);
    Solution end = y.get(1);
    return Solution.worst(y).relativeError() < 0.5
        ? 2 * (end.logOfNorm() - y.get(0).logOfNorm())
        : end.logScale + Math.log(end.norm + end.error);
  }

  private List<Solution> magnus(
      Piece piece, double offset, double h, List<Solution> starts, double[] allowed) {
    List<Solution> y = starts;
    for (double side : new double[] {GAUSS_OFFSET, -GAUSS_OFFSET}) {
      Coefficients c = piece.at(offset + (0.5 - GAUSS_OFFSET) * h, (0.25 + side) * h);
      c.add(1, 0, piece.at(offset + (0.5 + GAUSS_OFFSET) * h, (0.25 - side) * h));
      y =
          exponentials(c, new double[] {1}, y, allowed).stream()
              .map(column -> column.get(0))
              .collect(Collectors.toList());
    }
    return y;
  }

  /** The solutions have the relative errors of their starts beside their own. */
  private List<List<Solution>> exponentials(
      Coefficients c, double[] shares, List<Solution> starts, double[] allowed) {
    ScalarFunction exp = Exponential.phi(0);
    Work work = generator.work;
    work.spend(OVERHEAD + ANALYSIS * generator.cost);
    work.keep(null);
    Engine engine =
        Engine.of(
            SparseMatrix.ofRows(generator.sum(c)),
            generator.quotient == null ? null : generator.quotient.mass,
            exp,
            settings);
    List<Complex> times =
        Arrays.stream(shares).mapToObj(Scalars::real).collect(Collectors.toList());
    List<List<Solution>> columns = new ArrayList<>();
    for (int j = 0; j < starts.size(); j++) {
      Solution start = starts.get(j);
      double tolerance = Math.max(allowed[j] / 20, FormThresholds.DOUBTFUL_TOLERANCE);
      List<Solution> images =
          new ArrayList<>(engine.solve(exp, times, start.y, 0, tolerance, work));
      images.replaceAll(
          y ->
              inRange(
                      y.withError(y.error + start.relativeError() * y.norm, y.obstacle)
                          .timesExp(start.logScale))
                  .foundBy(
                      "magnus", y.method() == Method.AUTO ? Method.KRYLOV : y.method(), false));
      columns.add(images);
    }
    return columns;
  }
}
