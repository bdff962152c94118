package org.cfmatrix.quantity.diagonal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cfmatrix.cost.DenseCosts;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;

/**
 * The trace as the sum of f at the eigenvalues. The eigenvectors of Hermitian blocks give the
 * diagonal too, and five more digits of the eigenvalues.
 */
final class SpectralRoute extends BlockRoute {
  /** The estimate is so many times the expected error. */
  private static final double MARGIN = 2;

  private final boolean withVectors;

  SpectralRoute(boolean withVectors) {
    super("eigen");
    this.withVectors = withVectors;
  }

  @Override
  public boolean applies(DiagonalProblem problem) {
    return (withVectors || problem.quantity == Quantity.TRACE) && super.applies(problem);
  }

  @Override
  double costOf(DenseBlock block, DiagonalProblem problem) {
    // Forming an exponential costs as much as the eigenvalues of a general matrix, and loses less.
    Formula formula = problem.whole.f.formula();
    boolean needsHermitian = withVectors || (formula != null && formula.isSumOf(Formula.Kind.PHI));
    if ((needsHermitian && !block.hermitian)
        || (withVectors && block.size() > DenseCosts.LARGEST)) {
      return Double.POSITIVE_INFINITY;
    }
    return (withVectors
            ? DiagonalCosts.eigenvectors(block.size(), block.isReal())
            : DiagonalCosts.eigenvalues(block.size(), block.isReal(), block.hermitian))
        + (block.mass == null ? 0 : DiagonalCosts.denseMass(block.size(), block.isReal()));
  }

  @Override
  double matrices() {
    return withVectors ? 14 : 5;
  }

  @Override
  Solution solve(DiagonalProblem problem, List<DenseBlock> blocks) {
    Call call = problem.whole;
    MassOperator quotient = call.analysis.quotient;
    double condition = quotient == null ? 1 : Math.max(1, quotient.scaledCondition());
    if (call.f.formula() != null && Domain.isSingularAtZero(call.function())) {
      blocks.forEach(block -> requireRegular(block, call.work.threads));
    }
    List<Eigensystem> systems = new ArrayList<>();
    blocks.forEach(b -> systems.add(new Eigensystem(b, withVectors, condition, call.work.threads)));
    ScalarFunction function = function(call, blocks);
    EigenTerms terms = new EigenTerms(function, call.analysis.operator(), systems);
    boolean real = Vec.wrap(terms.values.part(1), null).isZero();
    if (problem.quantity == Quantity.TRACE) {
      return Quantity.TRACE.of(
          terms.values.as(!real),
          terms.logScale,
          0,
          MARGIN * terms.errorOfSum(),
          0,
          terms.obstacle());
    }
    Vec diagonal = Vec.zeros(problem.size(), true);
    double error = Vec.wrap(terms.errors, null).norm();
    int from = 0;
    for (Eigensystem system : systems) {
      int to = from + system.block.size();
      Vec f =
          Vec.wrap(
              Arrays.copyOfRange(terms.values.re(), from, to),
              Arrays.copyOfRange(terms.values.part(1), from, to));
      system.block.place(system.diagonal(f, call.work.threads), diagonal);
      double ofVectors = system.errorOfVectors(f, Arrays.copyOfRange(terms.slopes, from, to));
      double ofSums = to - from == 1 ? 0 : (2 + Math.sqrt(to - from)) * Scalars.EPSILON * f.norm();
      error = Scalars.abs(error, ofVectors + ofSums);
      from = to;
    }
    return Quantity.DIAGONAL.of(
        diagonal.as(!real || (quotient != null && !quotient.isReal())),
        terms.logScale,
        MARGIN * Math.sqrt(condition) * error,
        0,
        0,
        terms.obstacle());
  }

  /** An inverse shows far sooner than the eigenvalues that one of them passes for zero. */
  private static void requireRegular(DenseBlock block, Threads threads) {
    if (!block.hermitian
        && block.mass == null
        && block.size() > 1
        && Scalars.EPSILON * block.matrix.dense().condition(threads) > 1) {
      throw new ArithmeticException("Singular");
    }
  }

  /** Real eigenvalues on a cut are taken from above, if the caller has asked for that. */
  private static ScalarFunction function(Call call, List<DenseBlock> blocks) {
    boolean above =
        call.settings.cutAbove
            && !call.settings.singleData
            && call.analysis.factor.getImaginary() == 0
            && blocks.stream().allMatch(block -> block.hermitian);
    return call.analysis.functionAt(
        above ? call.f.withCutTurnedBy(Math.PI / 2) : call.f, call.time);
  }
}
