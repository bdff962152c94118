package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.cfmatrix.Method;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.precise.DenseFunction;
import org.cfmatrix.precise.Numbers;
import org.cfmatrix.precise.PreciseMatrix;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * Steps for a few rows, whose length neither stiffness nor a fast oscillation limits. The time in
 * the coefficients becomes a second variable x, from -1 to 1 on the step. Then dY/ds = A(x) Y -
 * dY/dx has constant coefficients, Y(s, s - 1) is the solution, and Y is smooth in x. So one
 * exponential advances the first terms of its power series in x.
 */
final class DenseStepper extends Stepper {
  static final int MOST_ROWS = 40;

  /** The products of an exponential beside its squarings, and what a step costs beside those. */
  private static final double PRODUCTS = 15;

  private static final double OVERHEAD = 1e5;

  /** A result below this share of its start is too near to underflow. */
  private static final double LEAST_SHARE = 1e-200;

  private final Generator generator;
  private final int usualTerms;
  private final int size;

  /** Each level has one more term, and so other errors. */
  DenseStepper(Generator generator, int level) {
    this.generator = generator;
    usualTerms = 8 + level;
    size = generator.matrices.get(0).size();
    price = OVERHEAD + 2 * PRODUCTS * Math.pow(usualTerms * size, 3);
  }

  @Override
  boolean passesOverResults(Piece piece, double gap) {
    return false;
  }

  @Override
  @Nullable List<List<Solution>> take(Step step) {
    int terms = step.piece.isConstant() ? 1 : usualTerms;
    boolean complex = step.starts.get(0).isComplex();
    Coefficients[] c = new Coefficients[generator.norms.length];
    Arrays.setAll(c, k -> step.piece.powers(k, step.offset + step.length / 2, step.length / 2));
    double norm = 0;
    double dropped = 0;
    for (int k = 0; k < c.length; k++) {
      double own = c[k].norm() * generator.norms[k];
      norm += own;
      for (int l = terms; l < c[k].size(); l++) {
        dropped += c[k].modulus(l) * generator.norms[k] / Math.max(1, own);
      }
    }
    double least = Arrays.stream(step.tolerances).min().orElse(0) * step.part;
    // The rounding of a fast term would leak into the slow modes.
    boolean precise = 1e3 * Scalars.EPSILON * (1 + norm) > least;
    double cost =
        OVERHEAD
            + Math.pow(terms * size, 3)
                * (complex ? 4 : 1)
                * (precise ? 1 : 0.3)
                * (PRODUCTS + Math.log1p(norm) / Math.log(2));
    generator.work.foresee(cost);
    generator.work.charge(cost);
    DenseFunction dense =
        new DenseFunction(
            Numbers.ofPrecision(precise ? 106 : 53), terms * size, complex, generator.work.threads);
    PreciseMatrix flow;
    try {
      flow = exponential(dense, c, terms);
    } catch (ArithmeticException overflow) {
      growth = 0.1;
      return null;
    }
    double miss = 0;
    List<List<Solution>> columns = new ArrayList<>();
    for (int j = 0; j < step.starts.size(); j++) {
      Vec start = step.starts.get(j);
      Vec series = Vec.zeros(terms * size, complex);
      for (int p = 0; p < start.partCount(); p++) {
        System.arraycopy(start.part(p), 0, series.part(p), 0, size);
      }
      series = dense.vector(flow.times(dense.columns(series)), series);
      Vec sum = start.zerosLike();
      double last = 0;
      for (int l = 0; l < terms; l++) {
        Vec term = start.zerosLike();
        for (int p = 0; p < start.partCount(); p++) {
          System.arraycopy(series.part(p), l * size, term.part(p), 0, size);
        }
        sum.add(1, 0, term);
        // The term before the last counts too, as every other one may vanish.
        last += l > 0 && l >= terms - 2 ? term.norm() / (l == terms - 1 ? 1 : 10) : 0;
      }
      Solution y = labelled(sum, "dense", Method.DIRECT);
      double allowed = Math.max(step.tolerances[j] * Math.max(step.part, 0.01), Scalars.EPSILON);
      boolean isInRange = y.norm > LEAST_SHARE * start.norm();
      miss = Math.max(miss, isInRange ? (last / y.norm + dropped) / allowed : Double.NaN);
      columns.add(Collections.singletonList(y));
    }
    growth = miss < 1e10 ? Math.min(10, 0.8 * Math.pow(miss, -1.0 / usualTerms)) : 0.1;
    return miss <= 1 ? columns : null;
  }

  /** Over the length 2. The terms are summed in the precision of the exponential. */
  private PreciseMatrix exponential(DenseFunction dense, Coefficients[] c, int terms) {
    DenseMatrix slope = DenseMatrix.zeros(terms * size, false);
    for (int i = size; i < slope.size(); i++) {
      slope.column(i).re()[i - size] = -2 * Math.floorDiv(i, size);
    }
    DenseMatrix mass = generator.quotient == null ? null : repeated(generator.quotient.mass, terms);
    List<PreciseMatrix> parts = new ArrayList<>(Collections.singleton(dense.matrix(slope)));
    for (int k = 0; k < c.length; k++) {
      DenseMatrix weights = DenseMatrix.zeros(terms * size, true);
      for (int j = 0; j < weights.size(); j++) {
        for (int l = 0; l < c[k].size() && j + l * size < weights.size(); l++) {
          weights.column(j).re()[j + l * size] = 2 * c[k].re[l];
          weights.column(j).part(1)[j + l * size] = 2 * c[k].im[l];
        }
      }
      DenseMatrix a = repeated(generator.matrices.get(k), terms);
      parts.add(dense.matrix(weights).times(dense.quotient(a, mass)));
    }
    return dense.evaluateAtSum(Objects.requireNonNull(Exponential.phi(0).formula()), parts);
  }

  /** So many copies along the diagonal. */
  private DenseMatrix repeated(SparseMatrix matrix, int copies) {
    DenseMatrix a = matrix.dense();
    DenseMatrix blocks = DenseMatrix.zeros(copies * size, a.isComplex());
    for (int j = 0; j < blocks.size(); j++) {
      Vec column = a.column(j % size);
      for (int p = 0; p < column.partCount(); p++) {
        System.arraycopy(column.part(p), 0, blocks.column(j).part(p), j - j % size, size);
      }
    }
    return blocks;
  }
}
