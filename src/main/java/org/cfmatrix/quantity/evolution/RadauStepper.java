package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.dense.Combination;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.factor.Factorization;
import org.cfmatrix.factor.Ordering;
import org.cfmatrix.factor.Pivoting;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/**
 * Implicit steps, for stiff terms. Magnus steps lose their order where fast modes follow a moving
 * equilibrium, and these do not. The equations of the stages are solved by iterating with the
 * factors of one generator, which later steps use for as long as that converges well.
 */
final class RadauStepper extends Stepper {
  private static final int MOST_ITERATIONS = 30;

  /** The rate of convergence that the length aims at; and up to which old factors are kept. */
  private static final double USUAL_RATE = 0.35;

  private static final double GOOD_RATE = 0.2;

  /**
   * The end of a step has about twice the order, so the polynomial needs this share of the digits.
   */
  private static final double SHARE_OF_DIGITS = 0.6;

  /** The ratio of the last two coefficients, times this, is what each further order gains. */
  private static final double FALL = 3;

  /**
   * Where each order gains less, all runs may erase a faint oscillation alike, so its error counts
   * * more.
   */
  private static final double SLOW_FALL = 0.65;

  /** After so many steps the error of each has to fall, so that their sum is bounded. */
  private static final double FREE_STEPS = 20;

  /**
   * What a stiff mode gains on the polynomial at the end of a step. The next step damps the rest.
   */
  private static final double GAIN_AT_END = 15;

  /** What a solve costs however small it is. */
  private static final double OVERHEAD = 2000;

  private final Generator generator;
  private final int stages;

  /** It is the same in all runs, since a stiff mode may gain nothing at the end of a step. */
  private final double slack;

  private final Work work;
  private @Nullable RadauRule rule;
  private final @Nullable Factorization[] factors;
  private double factoredLength = Double.NaN;
  private double rate;
  private int taken;

  /** The length up to which the polynomial of a step is accurate between its nodes too. */
  private double smoothLength;

  /** For the caller's tolerance. Each level has one more stage, and so other errors. */
  RadauStepper(Generator generator, double tolerance, int level) {
    this.generator = generator;
    stages =
        level
            + (int)
                Math.max(5, Math.min(8, Math.rint(1 - SHARE_OF_DIGITS * Math.log10(tolerance))));
    slack = 10 * Math.pow(tolerance, SHARE_OF_DIGITS - 1);
    work = generator.work;
    factors = new Factorization[stages];
    price = Math.max(1e5, 100 * stages * generator.cost);
  }

  @Override
  boolean passesOverResults(Piece piece, double gap) {
    return gap < smoothLength;
  }

  @Override
  @Nullable List<List<Solution>> take(Step step) {
    rule = rule == null ? new RadauRule(stages) : rule;
    // A faint mode that grows would not show that it needs more iterations.
    boolean reuses =
        rate < GOOD_RATE
            && Math.abs(step.length / factoredLength - 1) < (step.rise > 0.5 ? 1e-9 : 0.05);
    growth = 0.25;
    if (!reuses && !factorise(rule, step)) {
      return null;
    }
    rate = 0;
    double miss = 0;
    double missWithin = 0;
    List<List<Solution>> columns = new ArrayList<>();
    for (int j = 0; j < step.starts.size() && miss <= 1; j++) {
      Vec start = step.starts.get(j);
      double tolerance = Math.max(step.tolerances[j], 100 * Scalars.EPSILON);
      double portion = Math.min(1, Math.max(Math.pow(FREE_STEPS / taken, 2), 4 * step.part));
      double ofStep = Math.max(tolerance * portion, 100 * Scalars.EPSILON);
      Vec[] changes = solve(rule, step, start, ofStep * Math.max(step.part, 0.2));
      if (changes == null) {
        rate = 1;
        growth = reuses ? 0.9 : 0.4;
        return null;
      }
      RadauRule own = rule;
      List<Solution> column = new ArrayList<>();
      for (double share : step.shares) {
        column.add(
            labelled(
                combined(start, changes, i -> own.weights[i] * own.product(i, share)),
                "radau",
                Method.DIRECT));
      }
      columns.add(column);
      // The last Chebyshev coefficient of the polynomial exceeds its error.
      double highest = combined(start.zerosLike(), changes, own::highest).norm();
      double next = combined(start.zerosLike(), changes, own::nextHighest).norm();
      double last =
          highest == 0 ? 0 : highest / Math.min(start.norm(), column.get(column.size() - 1).norm);
      missWithin = Math.max(missWithin, last / (2 * tolerance));
      // The end is better than the polynomial only as far as its coefficients fall. Those of a
      // fast oscillation do not, and each step takes a little more of it away.
      double fall = Math.min(1, FALL * highest / next);
      double atEnd =
          last * Math.pow(fall, stages) * Math.max(1, Math.min(8, Math.pow(fall / SLOW_FALL, 8)));
      // The root gives it the order of the other misses.
      miss = Math.max(miss, last == 0 ? 0 : Math.pow(atEnd / ofStep, fall < 1 ? 0.5 : 1));
      miss = Math.max(miss, last / Math.min(0.01, slack * tolerance));
      miss = Math.max(miss, step.shares.length > 1 ? missWithin : 0);
    }
    boolean fits = miss <= 1 && !(step.givesResult && missWithin > GAIN_AT_END);
    smoothLength = 0.7 * step.length * Math.min(4, Math.pow(missWithin, -1.0 / stages));
    longestToResult = 1.2 * smoothLength * Math.pow(GAIN_AT_END, 1.0 / stages);
    growth =
        Math.max(
            0.1,
            Math.min(
                Math.min(4, Math.max(0.7, USUAL_RATE / rate)),
                0.85 * Math.pow(miss, -1.0 / stages)));
    growth = rate < GOOD_RATE && growth > 0.95 && growth < 1.3 ? 1 : growth;
    taken += fits ? 1 : 0;
    return fits ? columns : null;
  }

  private Vec combined(Vec start, Vec[] changes, IntToDoubleFunction weight) {
    Combination terms = new Combination();
    terms.add(1, 0, start);
    IntStream.range(0, stages).forEach(i -> terms.add(weight.applyAsDouble(i), 0, changes[i]));
    Vec sum = start.zerosLike();
    generator.combine(terms, sum);
    return sum;
  }

  /** For real vectors an eigenvalue serves its conjugate too, and so counts twice or not at all. */
  private static double multiplicity(Complex eigenvalue, Vec like) {
    return like.isComplex() || eigenvalue.getImaginary() == 0
        ? 1
        : eigenvalue.getImaginary() > 0 ? 2 : 0;
  }

  /** Returns false if the factors do not fit, cost more than the step is worth, or do not exist. */
  private boolean factorise(RadauRule own, Step step) {
    Arrays.fill(factors, null);
    factoredLength = Double.NaN;
    int[] used =
        IntStream.range(0, stages)
            .filter(i -> multiplicity(own.eigenvalues.get(i), step.starts.get(0)) > 0)
            .toArray();
    Ordering ordering = generator.ordering();
    if (1.5 * used.length * ordering.bytes(false, false) > Heap.capacity()) {
      patience = Double.POSITIVE_INFINITY;
      return false;
    }
    Compressed a = generator.sum(step.piece.at(step.offset + step.length / 2, -step.length));
    double cost =
        Arrays.stream(used)
            .mapToObj(i -> a.im == null && own.eigenvalues.get(i).getImaginary() == 0)
            .mapToDouble(
                real ->
                    10 * OVERHEAD
                        + Ordering.factorCost(
                            a.entries(), false, real, ordering.fill, ordering.operations))
            .sum();
    price = Math.max(price, cost);
    work.foresee(cost);
    work.charge(cost);
    work.threads.forEach(
        used.length,
        1,
        (k, end) ->
            factors[used[k]] =
                Factorization.of(
                    generator.massRows().times(own.eigenvalues.get(used[k])).plus(a),
                    ordering,
                    Pivoting.general(Pivoting.USUAL_THRESHOLD),
                    work.threads));
    factoredLength =
        Arrays.stream(used).allMatch(i -> factors[i] != null) ? step.length : Double.NaN;
    return !Double.isNaN(factoredLength);
  }

  /** The stages less the start; null if the iteration does not converge. */
  private Vec @Nullable [] solve(RadauRule own, Step step, Vec start, double tolerance) {
    Vec[] changes =
        Arrays.stream(own.nodes).mapToObj(node -> start.zerosLike()).toArray(Vec[]::new);
    Vec[] residuals = new Vec[stages];
    Vec[] modes =
        own.eigenvalues.stream()
            .map(z -> Vec.zeros(start.size(), start.isComplex() || z.getImaginary() != 0))
            .toArray(Vec[]::new);
    Vec correction = start.zerosLike();
    double allowed = Math.max(tolerance, 20 * Scalars.EPSILON) * start.norm();
    double[] sizes = new double[MOST_ITERATIONS];
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      for (int i = 0; i < stages; i++) {
        residuals[i] = residual(own, step, i, start, changes, tolerance);
      }
      for (int l = 0; l < stages; l++) {
        Factorization factor = factors[l];
        if (factor != null) {
          Combination mode = new Combination();
          for (int i = 0; i < stages; i++) {
            mode.add(own.inverse.column(i).re()[l], own.inverse.column(i).part(1)[l], residuals[i]);
          }
          generator.combine(mode, modes[l]);
          work.countProducts(1);
          work.spend(OVERHEAD + modes[l].partCount() * factor.cost());
        }
      }
      work.threads.forEach(
          stages,
          start.size() < Threads.CHUNK / 8 ? stages : 1,
          (from, to) -> {
            for (int l = from; l < to; l++) {
              Factorization factor = factors[l];
              if (factor != null) {
                factor.solve(modes[l], modes[l], work.threads);
              }
            }
          });
      for (int i = 0; i < stages; i++) {
        Combination terms = new Combination();
        for (int l = 0; l < stages; l++) {
          Complex weight =
              own.vectors.column(l).get(i).multiply(multiplicity(own.eigenvalues.get(l), start));
          terms.add(weight.getReal(), weight.getImaginary(), modes[l]);
        }
        generator.combine(terms, correction);
        changes[i].add(1, 0, correction);
        sizes[iteration] = Math.max(sizes[iteration], correction.norm());
      }
      double mean = iteration == 0 ? 0 : Math.pow(sizes[iteration] / sizes[0], 1.0 / iteration);
      // The sizes do not show how far a faint mode that grows has converged.
      if (sizes[iteration] * (iteration < 2 ? 1 : Math.min(1, 2 * mean)) <= allowed
          && iteration + 1 >= 2 * step.rise) {
        rate = Math.max(rate, mean);
        return changes;
      } else if (iteration > 2
          && sizes[iteration] > allowed
          && !(sizes[iteration] * Math.pow(mean, MOST_ITERATIONS - iteration) < allowed)) {
        break;
      }
    }
    return null;
  }

  /** Returns h A y - M dy/ds at a node. */
  private Vec residual(
      RadauRule own, Step step, int i, Vec start, Vec[] changes, double tolerance) {
    Coefficients c = step.piece.at(step.offset + own.nodes[i] * step.length, step.length);
    Vec y = start.copy();
    y.add(1, 0, changes[i]);
    Vec residual =
        generator.timesMass(combined(start.zerosLike(), changes, j -> -own.derivative.re[i][j]));
    Vec image = y.zerosLike();
    for (int k = 0; k < c.size(); k++) {
      // The rounding of a very stiff term would leak into the slow modes.
      if (Scalars.EPSILON * c.modulus(k) * generator.norms[k] > tolerance) {
        generator.matrices.get(k).multiplyAccurately(y, image, work);
      } else {
        generator.matrices.get(k).multiply(y, image, work);
      }
      residual.add(c.re[k], c.im[k], image);
    }
    return residual;
  }
}
