package org.cfmatrix;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import no.uib.cipr.matrix.sparse.GMRES;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Approximation;
import org.cfmatrix.fraction.Family;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Rational;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.solver.Inverter;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.Krylov;
import org.cfmatrix.solver.krylov.KrylovProblem;
import org.cfmatrix.solver.krylov.Rival;
import org.cfmatrix.solver.system.CfSystem;
import org.cfmatrix.solver.system.Elimination;
import org.cfmatrix.solver.system.FractionSolver;
import org.cfmatrix.solver.system.Gmres;
import org.cfmatrix.solver.system.PoleSum;
import org.cfmatrix.solver.system.Refinement;
import org.cfmatrix.solver.system.Splitting;
import org.jspecify.annotations.Nullable;

/** Builds the solver of one method for a fixed fraction, and keeps the latest two. */
final class Solvers {
  private final Analysis analysis;
  private final ScalarFunction function;
  private final Method method;
  private final Options options;
  private final Map<Approximation, FractionSolver> built = new LinkedHashMap<>();

  Solvers(Analysis analysis, ScalarFunction function, Method method, Options options) {
    this.analysis = analysis;
    this.function = function;
    this.method = method;
    this.options = options;
  }

  /** The method's means to see the stiff end of the spectrum, if it has any. */
  @Nullable Inverter inverter() {
    if (method == Method.MULTIGRID) {
      return analysis.multigrid().inverter();
    }
    MatrixPair pair = analysis.pair();
    boolean factorizes = method == Method.DIRECT || method == Method.PFE;
    return pair != null && factorizes ? Inverter.byFactorization(pair) : null;
  }

  /** A region around the spectrum, if the method has a cheaper way to one than a survey. */
  @Nullable Region region(@Nullable Box hint, Run run) {
    return method == Method.MULTIGRID ? analysis.multigrid().region(function, hint, run) : null;
  }

  /** The longest fraction worth giving to the method. */
  int longestFraction() {
    if (method == Method.MULTIGRID) {
      return analysis.multigrid().longestFraction();
    }
    if (options.method() == Method.AUTO && method == Method.DIRECT) {
      return Costs.MOST_FACTORIZATIONS;
    }
    return method == Method.DIRECT || method == Method.PFE
        ? Elimination.LONGEST_FRACTION
        : Family.LONGEST;
  }

  FractionSolver of(Approximation fraction, Region region) {
    if (!built.containsKey(fraction) && built.size() == 2) {
      built.remove(built.keySet().iterator().next());
    }
    return built.computeIfAbsent(fraction, key -> build(fraction, region));
  }

  private FractionSolver build(Approximation fraction, Region region) {
    MatrixPair pair = analysis.pair();
    if (pair == null || method == Method.KRYLOV) {
      List<ScalarFunction> one =
          Collections.singletonList(new Rational(fraction, function.isReal()));
      return (v, tolerance, run) -> {
        KrylovProblem problem =
            new KrylovProblem(analysis.operator(), v, one, tolerance, Rival.NONE, run);
        return Krylov.solve(problem, options.restart()).get(0);
      };
    }
    CfSystem system = new CfSystem(pair, fraction, region);
    switch (method) {
      case GMRES:
        boolean precondition = options.preconditioner() == Preconditioner.ILU;
        return new Refinement(system, new Gmres(system, precondition, options.restart()));
      case MULTIGRID:
        requireShort(fraction);
        if (options.degree() == 0 && fraction.error() > 0.1) {
          return (v, tolerance, run) -> Solution.none(v, Obstacle.FRACTION);
        }
        return analysis.multigrid().solverFor(system);
      case DIRECT:
        requireShort(fraction);
        return new Refinement(system, new Elimination(system));
      case JACOBI:
        return new Refinement(system, Splitting.jacobi(system));
      case GAUSS_SEIDEL:
        return new Refinement(system, Splitting.gaussSeidel(system));
      case PFE:
        requireShort(fraction);
        return new PoleSum(system);
      default:
        throw CFMatrixException.invalidInput("Method '" + method + "' is not available.");
    }
  }

  /** These methods start with a Schur form of the pencil. */
  private void requireShort(Approximation fraction) {
    int size = fraction.pencil().size();
    if (size > Elimination.LONGEST) {
      throw CFMatrixException.invalidInput(
          String.format(
              Locale.ROOT,
              "With n = %d the CF-matrix has %d block rows, and Method '%s' takes at most %d. Lower n, or use Method 'krylov' or 'gmres'.",
              fraction.degree(),
              size,
              method,
              Elimination.LONGEST));
    }
  }
}
