package org.cfmatrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Balancing;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.Rival;
import org.cfmatrix.solver.krylov.ShiftInvert;
import org.jspecify.annotations.Nullable;

/**
 * Chooses fraction and solver for one analysed matrix, and keeps the factorisations that they make.
 * What it keeps saves time but never changes a choice, so equal calls give equal bits.
 */
final class Planner {
  private static final int MOST_PLANS = 4;

  private final Analysis analysis;
  private final Options options;
  private final @Nullable ShiftInvert shiftInvert;
  private final Map<List<Object>, FixedFraction> plans = new LinkedHashMap<>();
  private @Nullable Planner transposed;
  private boolean mayBalance = true;
  private @Nullable BalancedRoute balanced;

  Planner(Analysis analysis, Options options) {
    this.analysis = analysis;
    this.options = options;
    MatrixPair pair = analysis.pair();
    shiftInvert = pair == null ? null : new ShiftInvert(pair);
    if (pair == null && options.method() != Method.AUTO && options.method() != Method.KRYLOV) {
      throw CFMatrixException.invalidInput(
          "Method '"
              + options.method()
              + "' needs the entries of A. Pass a matrix, or use 'krylov'.");
    }
    if (options.method() == Method.MULTIGRID) {
      analysis.multigrid().requireHermitian();
    }
  }

  /** The planner for a matrix that is balanced already. */
  static Planner withoutBalancing(Analysis analysis, Options options) {
    Planner planner = new Planner(analysis, options);
    planner.mayBalance = false;
    return planner;
  }

  Analysis analysis() {
    return analysis;
  }

  Options options() {
    return options;
  }

  synchronized Planner transpose() {
    if (transposed == null) {
      Analysis other = analysis.transpose();
      transposed = other.equals(analysis) ? this : new Planner(other, options);
    }
    return transposed;
  }

  /** Returns f(t A) v for each time t. The entries of v are far from overflow and underflow. */
  List<Solution> solve(
      MatrixFunction function, Vec given, List<Complex> times, double tolerance, Call call) {
    Vec v = given.as(given.isComplex() || !analysis.operator().isReal());
    call.run().startVector();
    boolean zero = v.isZero();
    boolean scalar = analysis.operator().enclosure().isPoint() && !hasOwnFraction();
    List<Complex> open = new ArrayList<>(times);
    open.removeIf(time -> zero || scalar || Scalars.isZero(time));
    Task task = new Task(analysis, function, v, open, tolerance, call);
    List<Solution> solved = open.isEmpty() ? Collections.emptyList() : solve(task);
    List<Solution> solutions = new ArrayList<>();
    int next = 0;
    for (Complex time : times) {
      if (zero) {
        solutions.add(Solution.zero(given));
      } else if (scalar || Scalars.isZero(time)) {
        solutions.add(ScalarCase.solve(analysis, function.scalar(), given, time));
      } else {
        solutions.add(task.withoutSpuriousParts(solved.get(next), next, given));
        next++;
      }
    }
    return solutions;
  }

  private boolean hasOwnFraction() {
    return options.degree() > 0 || options.approximant() == Approximant.PADE;
  }

  List<Solution> solve(Task task) {
    BalancedRoute route = options.method() == Method.AUTO && !hasOwnFraction() ? balanced() : null;
    return route == null ? solveAsGiven(task) : route.solve(task, () -> solveAsGiven(task));
  }

  private synchronized @Nullable BalancedRoute balanced() {
    MatrixPair pair = analysis.pair();
    if (mayBalance && pair != null && pair.mass() == null && pair.matrix().isLopsided()) {
      Balancing balancing = Balancing.of(pair.matrix());
      balanced = balancing == null ? null : new BalancedRoute(balancing, analysis, options);
    }
    mayBalance = false;
    return balanced;
  }

  private List<Solution> solveAsGiven(Task task) {
    Method method = options.method();
    if (hasOwnFraction()) {
      if (method == Method.AUTO) {
        method = options.degree() > 0 && analysis.pair() != null ? Method.GMRES : Method.KRYLOV;
      }
      return withFixedFraction(task, method);
    }
    switch (method) {
      case AUTO:
      case KRYLOV:
        return new Contest(this, task, method == Method.AUTO).run();
      case DIRECT:
        return direct(task, null, true);
      case MULTIGRID:
        return multigrid(task, null);
      default:
        return withFixedFraction(task, method);
    }
  }

  /** Solves by multigrid: with one shift if the functions decay, else with one for each level. */
  List<Solution> multigrid(Task task, @Nullable Box ritz) {
    if (!analysis.multigrid().projects(task.functions())) {
      return withFixedFraction(task, Method.MULTIGRID);
    }
    task.call().use(Method.MULTIGRID);
    return analysis.multigrid().solve(task.krylovProblem(Rival.NONE), ritz);
  }

  /**
   * Solves by factorisation: with one if the functions decay, else with one for each level.
   *
   * @param insist whether to go on to the second way if the first one fails
   */
  List<Solution> direct(Task task, @Nullable Box ritz, boolean insist) {
    if (shiftInvert == null || !ShiftInvert.suits(task.functions())) {
      return withFixedFraction(task, Method.DIRECT);
    }
    task.call().use(Method.DIRECT);
    List<Solution> solutions = shiftInvert.solve(task.krylovProblem(Rival.NONE), ritz);
    return task.isSolvedBy(solutions) || !insist || task.run().isSpent()
        ? solutions
        : Solution.better(solutions, withFixedFraction(task, Method.DIRECT));
  }

  private List<Solution> withFixedFraction(Task task, Method method) {
    task.call().use(method);
    List<Solution> solutions = new ArrayList<>();
    for (int i = 0; i < task.times().size(); i++) {
      solutions.add(plan(task, i, method).solve(task.v(), task.run()));
    }
    return solutions;
  }

  private synchronized FixedFraction plan(Task task, int index, Method method) {
    List<Object> key =
        Arrays.asList(task.function().scalar(), task.times().get(index), method, task.tolerance());
    if (!plans.containsKey(key) && plans.size() == (task.times().size() > 1 ? 1 : MOST_PLANS)) {
      plans.clear();
    }
    ScalarFunction function = task.functions().get(index);
    return plans.computeIfAbsent(
        key, k -> new FixedFraction(analysis, function, method, options, task.tolerance()));
  }
}
