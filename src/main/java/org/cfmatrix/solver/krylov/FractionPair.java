package org.cfmatrix.solver.krylov;

import java.util.List;
import org.cfmatrix.fraction.Approximation;
import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.solver.Run;

/** Two fractions that solve the same cycles side by side. Their disagreement shows their error. */
final class FractionPair {
  private final Sylvester shorter;
  private final Sylvester longer;
  private final Run run;
  private double disagreement;

  /** Takes both fractions through the past cycles. */
  FractionPair(Approximation shorter, Approximation longer, List<Cycle> past, Run run) {
    this.run = run;
    this.shorter = replay(shorter, past, run);
    this.longer = replay(longer, past, run);
  }

  private static Sylvester replay(Approximation fraction, List<Cycle> past, Run run) {
    Sylvester system = new Sylvester(fraction);
    for (Cycle cycle : past) {
      run.addSmallProblemCost(Sylvester.cost(fraction.degree(), cycle.size()));
      system.solve(cycle);
      system.restart();
    }
    return system;
  }

  Approximation shorter() {
    return shorter.fraction();
  }

  Approximation longer() {
    return longer.fraction();
  }

  /** Returns the longer fraction's weights for the cycle, and sets the disagreement. */
  Coefficients solve(Cycle cycle) {
    run.addSmallProblemCost(2 * Sylvester.cost(longer().degree(), cycle.size()));
    Coefficients rough = shorter.solve(cycle);
    Coefficients weights = longer.solve(cycle);
    disagreement = rough.distance(weights);
    return weights;
  }

  /** The distance between the two fractions' weights for the cycle that was solved last. */
  double disagreement() {
    return disagreement;
  }

  /** Moves on past the cycle that was solved last. */
  void restart() {
    shorter.restart();
    longer.restart();
  }
}
