package org.cfmatrix;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.KrylovProblem;
import org.cfmatrix.solver.krylov.Rival;

/** One vector to which a function is applied at one or more times. */
final class Task {
  private final Analysis analysis;
  private final MatrixFunction function;
  private final Vec v;
  private final List<Complex> times;
  private final List<ScalarFunction> functions = new ArrayList<>();
  private final double tolerance;
  private final Call call;

  Task(
      Analysis analysis,
      MatrixFunction function,
      Vec v,
      List<Complex> times,
      double tolerance,
      Call call) {
    this.analysis = analysis;
    this.function = function;
    this.v = v;
    this.times = times;
    this.tolerance = tolerance;
    this.call = call;
    for (Complex time : times) {
      functions.add(analysis.functionAt(function.scalar(), time));
    }
  }

  /** The same function for another vector and other times. */
  Task next(Vec otherVector, List<Complex> otherTimes, double otherTolerance) {
    return new Task(analysis, function, otherVector, otherTimes, otherTolerance, call);
  }

  Analysis analysis() {
    return analysis;
  }

  MatrixFunction function() {
    return function;
  }

  Vec v() {
    return v;
  }

  List<Complex> times() {
    return times;
  }

  /** For each time, the function to apply to the analysed operator. */
  List<ScalarFunction> functions() {
    return functions;
  }

  double tolerance() {
    return tolerance;
  }

  Call call() {
    return call;
  }

  Run run() {
    return call.run();
  }

  KrylovProblem krylovProblem(Rival rival) {
    return new KrylovProblem(analysis.operator(), v, functions, tolerance, rival, run());
  }

  /** Whether the solutions meet the tolerance, or are certain to underflow. */
  boolean isSolvedBy(List<Solution> solutions) {
    for (Solution solution : solutions) {
      boolean vanishes = solution.logScale() + Math.log(solution.error()) < call.logOfNegligible();
      if (solution.relativeError() > tolerance && !vanishes) {
        return false;
      }
    }
    return true;
  }

  /** Drops the imaginary part that a complex fraction leaves in a result that is real. */
  Solution withoutSpuriousParts(Solution solution, int index, Vec given) {
    boolean real =
        !given.isComplex()
            && analysis.isReal()
            && function.scalar().isReal()
            && times.get(index).getImaginary() == 0;
    return real && solution.y().isComplex()
        ? solution.withVector(solution.y().as(false), 1)
        : solution;
  }
}
