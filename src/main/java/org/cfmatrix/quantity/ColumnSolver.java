package org.cfmatrix.quantity;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.Bundles;
import org.cfmatrix.operator.BundleOperator;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Scalars;

/**
 * Solves the columns of a call in turn: the first alone, and the others in {@link Bundles} if that
 * pays.
 */
public final class ColumnSolver {
  private final Call call;
  private final List<Complex> times;
  private final List<Vec> columns;

  /** What the latest bundle has found for the coming columns. */
  private final Deque<List<Solution>> ahead = new ArrayDeque<>();

  /** The steps that the first column took; 0 unless the others go in bundles. */
  private int steps;

  ColumnSolver(Call call, List<Complex> times, List<Vec> columns) {
    this.call = call;
    this.times = times;
    this.columns = columns;
  }

  /** Sets column j + count * i to f(times[i] A) v_j. Equal times are computed once. */
  public static void fill(Call call, Evaluation result, List<Complex> times, List<Vec> v) {
    call.work.expectColumns(v.size());
    call.shareAbsoluteTolerance(1);
    ColumnSolver solver = new ColumnSolver(call, new ArrayList<>(new LinkedHashSet<>(times)), v);
    for (int j = 0; j < v.size() && !times.isEmpty(); j++) {
      List<ScaledColumn> solutions = solver.solveWhole(j);
      Map<Complex, Integer> firstColumns = new HashMap<>();
      for (int i = 0; i < times.size(); i++) {
        int column = j + v.size() * i;
        Integer first = firstColumns.putIfAbsent(times.get(i), column);
        if (first == null) {
          ScaledColumn own = solutions.get(firstColumns.size() - 1);
          result.set(column, own.solution, own.exponent);
        } else {
          result.repeat(column, first);
        }
      }
    }
  }

  /** The same as {@link #solve} for a column of any range, which it scales. */
  private List<ScaledColumn> solveWhole(int index) {
    Vec v = columns.get(index);
    int exponent = Ranges.exponent(v);
    List<ScaledColumn> sums = new ArrayList<>();
    solve(index, exponent).forEach(y -> sums.add(new ScaledColumn(y, exponent)));
    Vec rest = Ranges.remainder(v, exponent);
    if (rest != null) {
      List<Vec> one = Collections.singletonList(rest);
      Iterator<ScaledColumn> terms = new ColumnSolver(call, times, one).solveWhole(0).iterator();
      sums.replaceAll(sum -> sum.plus(terms.next()));
    }
    return sums;
  }

  /** The solutions at each time for the next column, which has this index, over 2^exponent. */
  List<Solution> solve(int index, int exponent) {
    int end = Math.min(columns.size(), index + BundleOperator.WIDTH);
    if (ahead.isEmpty() && steps > 0 && end - index > BundleOperator.WIDTH / 2) {
      List<Vec> bundle = new ArrayList<>(columns.subList(index, end));
      bundle.replaceAll(v -> Ranges.scaled(v, Ranges.exponent(v)));
      ahead.addAll(call.transposition.solveBundle(call, times, bundle, steps));
      steps = 2 * ahead.stream().filter(List::isEmpty).count() > ahead.size() ? 0 : steps;
    }
    List<Solution> solutions = ahead.isEmpty() ? Collections.emptyList() : ahead.remove();
    if (solutions.isEmpty()) {
      Vec unit = Ranges.scaled(columns.get(index), exponent);
      solutions = call.solve(times, unit, exponent, call.settings.tolerance);
    }
    if (index == 0
        && columns.size() > BundleOperator.WIDTH / 2 + 1
        && !call.engine.projects()
        && times.stream().noneMatch(Scalars::isZero)
        && Bundles.suit(call.analysis.operator(), call.settings, Solution.worst(solutions))) {
      steps = call.work.iterations();
    }
    return solutions;
  }
}
