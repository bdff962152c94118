package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.cfmatrix.Method;
import org.cfmatrix.dense.Combination;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The time-ordered exponential as a Taylor series. With polynomial coefficients, each term takes
 * one product with each matrix, so the order is as high as the tolerance calls for.
 */
final class SeriesStepper extends Stepper {
  private static final int MOST_TERMS = 64;

  /** The largest term over the result, at most and at least; their rounding is what remains. */
  private static final double MOST_HUMP = 1000;

  private static final double LEAST_HUMP = 10;

  private final Generator generator;
  private final int usualTerms;

  /** If not, it takes the terms for every mode up to the norm, however faint. */
  private final boolean mayDamp;

  /** Each level has other steps, and so other errors. */
  SeriesStepper(Generator generator, int level, boolean mayDamp) {
    this.generator = generator;
    this.mayDamp = mayDamp;
    usualTerms = 36 + 3 * level;
    price = usualTerms * generator.cost;
  }

  @Override
  @Nullable List<List<Solution>> take(Step step) {
    Coefficients[] c = new Coefficients[generator.norms.length];
    Arrays.setAll(c, k -> step.piece.powers(k, step.offset, step.length));
    // Element l bounds the powers of the generator from l on.
    double[] tails = new double[Arrays.stream(c).mapToInt(Coefficients::size).max().orElse(0) + 1];
    for (int l = tails.length - 2; l >= 0; l--) {
      tails[l] = tails[l + 1];
      for (int k = 0; k < c.length; k++) {
        tails[l] += l < c[k].size() ? c[k].modulus(l) * generator.norms[k] : 0;
      }
    }
    growth = 3;
    List<List<Solution>> columns = new ArrayList<>();
    for (int j = 0; j < step.starts.size(); j++) {
      double tolerance =
          Math.max(step.tolerances[j] * Math.max(step.part, 1e-4), Scalars.EPSILON / 4);
      List<Solution> column =
          sum(
              c,
              tails,
              step.starts.get(j),
              step,
              tolerance,
              Math.max(
                  LEAST_HUMP, Math.min(MOST_HUMP, step.tolerances[j] / (1e3 * Scalars.EPSILON))));
      if (column == null) {
        growth = 0.3;
        return null;
      }
      columns.add(column);
    }
    return columns;
  }

  private @Nullable List<Solution> sum(
      Coefficients[] c, double[] tails, Vec start, Step step, double tolerance, double hump) {
    double[] shares = step.shares;
    // The latest terms, which the powers of the coefficients reach.
    Vec[] terms = new Vec[tails.length];
    double[] norms = new double[MOST_TERMS + 1];
    terms[0] = start.copy();
    norms[0] = start.norm();
    Vec[] sums = Arrays.stream(shares).mapToObj(share -> start.copy()).toArray(Vec[]::new);
    Vec[] images = Arrays.stream(c).map(any -> start.zerosLike()).toArray(Vec[]::new);
    Vec mixed = start.zerosLike();
    double size = norms[0];
    // The terms of a mode that is too small to show in the norms.
    double[] unseen = new double[MOST_TERMS + 1];
    unseen[0] = 1;
    double rise = mayDamp ? step.rise : tails[0];
    for (int j = 1; j <= MOST_TERMS && norms[j - 1] <= 10 * hump * norms[0]; j++) {
      Combination next = new Combination();
      for (int k = 0; k < c.length; k++) {
        if (c[k].size() == 1 && c[k].modulus(0) > 0) {
          generator
              .matrices
              .get(k)
              .multiply(terms[(j - 1) % terms.length], images[k], generator.work);
          next.add(c[k].re[0] / j, c[k].im[0] / j, images[k]);
        } else if (c[k].size() > 1) {
          Combination earlier = new Combination();
          for (int l = 0; l < Math.min(j, c[k].size()); l++) {
            earlier.add(c[k].re[l], c[k].im[l], terms[(j - 1 - l) % terms.length]);
          }
          generator.combine(earlier, mixed);
          generator.matrices.get(k).multiply(mixed, images[k], generator.work);
          next.add(1.0 / j, 0, images[k]);
        }
      }
      Vec term = j < terms.length ? start.zerosLike() : terms[j % terms.length];
      terms[j % terms.length] = term;
      generator.combine(next, term);
      if (generator.quotient != null) {
        generator.quotient.divide(term);
        generator.work.spend(term.partCount() * generator.quotient.cost());
      }
      norms[j] = term.norm();
      for (int i = 0; i < sums.length; i++) {
        sums[i].add(Math.pow(shares[i], j), 0, term);
      }
      // What the sum so far leaves of the differential equation.
      double defect = 0;
      for (int l = 0; l <= Math.min(j, tails.length - 1); l++) {
        defect += norms[j - l] * tails[l] / (j + 1);
      }
      size = defect <= tolerance * size ? Math.min(size, sums[sums.length - 1].norm()) : size;
      for (int l = 0; l < Math.min(j, tails.length - 1) && tails[0] > 0; l++) {
        unseen[j] += rise * (tails[l] - tails[l + 1]) / tails[0] * unseen[j - 1 - l] / j;
      }
      if (defect <= tolerance * size && unseen[j] + rise * unseen[j - 1] <= tolerance) {
        double largest = Kernels.largest(norms, 0, j + 1) / sums[sums.length - 1].norm();
        double byHump = largest > 2 ? Math.log(hump) / Math.log(largest) : growth;
        growth = Math.min(growth, Math.min((double) usualTerms / j, byHump));
        return largest > 10 * hump
            ? null
            : Arrays.stream(sums)
                .map(y -> labelled(y, "series", Method.KRYLOV))
                .collect(Collectors.toList());
      }
    }
    return null;
  }
}
