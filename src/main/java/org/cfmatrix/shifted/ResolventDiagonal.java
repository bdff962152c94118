package org.cfmatrix.shifted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Signs;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.factor.PreciseElimination;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Places;
import org.jspecify.annotations.Nullable;

/**
 * The diagonal of the resolvent inv(A - pole M) M, or other entries, by selected inversion, with
 * its rounding error. That error is measured: refining the solves for random vectors shows the size
 * of each row of the error matrix, and refined columns show what share of a row is in one entry.
 * Double-double arithmetic leaves a tiny share of that error.
 */
public final class ResolventDiagonal {
  /** The columns that are checked. */
  private static final int COLUMNS = 5;

  /** Covers the scatter of so few samples. */
  private static final double MARGIN = 3;

  /** Refinement leaves the square of its last correction. */
  private static final double SMALL_CORRECTION = 1e-8;

  private static final int MOST_REFINEMENTS = 8;

  /** A larger relative error tells nothing of the condition: the matrix may be singular. */
  private static final double MOST_ERROR = 0.1;

  /** Two for each vector, the second for its refinement. */
  public static final int SOLVES = 2 * (COLUMNS + Signs.PROBES);

  public final Vec diagonal;

  /** The resolvent times each of {@link Signs#probes}, refined. */
  public final List<Vec> images = new ArrayList<>();

  /** The estimated error of each entry, and of their sum. */
  public final double[] errors;

  public final double errorOfSum;

  /** The relative error of the first solves, before their refinement. */
  public final double errorOfImages;

  private ResolventDiagonal(
      Solves solves, Places places, List<Vec> probes, boolean precise, Work work) {
    MatrixPair pair = solves.matrix.pair;
    FactoredSolver solver = solves.solver;
    int size = pair.size();
    Compressed mass = pair.massRows().plus(pair.matrix.rows.times(Complex.ZERO));
    Compressed massColumns = pair.massRows().transpose();
    Vec plain = places.ofProduct(solver.selectedInverse(work), mass, massColumns);
    double[] rows = new double[size];
    double form = 0;
    for (Vec v : probes) {
      Vec[] solved = solves.solve(v.as(plain.isComplex()), work);
      images.add(solved[0]);
      Arrays.setAll(rows, i -> rows[i] + solved[1].modulus(i) / probes.size());
      form += Signs.form(v, solved[1]).abs() / probes.size();
    }
    double rowNorm = Vec.wrap(rows, null).norm();
    errorOfImages = rowNorm / images.get(0).norm();
    errors = new double[places.count()];
    Arrays.setAll(errors, e -> rows[places.rows[e]] + Scalars.EPSILON * plain.modulus(e));
    double share = MARGIN * shareOfEntry(solves, places, plain, errors, work);
    Arrays.setAll(errors, e -> share * errors[e]);
    // v' E v estimates the trace of E, to about the Frobenius norm of E.
    double sampled = form + MARGIN * rowNorm + Vec.wrap(errors, null).norm();
    double[] terms;
    if (precise && errorOfImages < MOST_ERROR) {
      Compressed zeros = mass.times(Complex.ZERO);
      Compressed excess = solves.excess == null ? zeros : solves.excess.rows.plus(zeros);
      Vec inverse =
          solver.preciseInverse(pair.matrix.rows.plus(zeros), excess, solves.matrix.a, mass);
      diagonal = places.ofProduct(inverse, mass, massColumns);
      terms = places.ofProduct(inverse.moduli(), mass, massColumns.moduli()).re();
      plain.add(-1, 0, diagonal);
      Arrays.setAll(errors, i -> PreciseElimination.GAIN * (errors[i] + plain.modulus(i)));
      sampled = Double.POSITIVE_INFINITY;
    } else {
      diagonal = plain;
      terms = plain.moduli().re();
    }
    errorOfSum =
        Math.min(sampled, Arrays.stream(errors).sum())
            + Scalars.EPSILON * Arrays.stream(terms).sum();
    Arrays.setAll(errors, i -> errors[i] + Scalars.EPSILON * terms[i]);
  }

  /**
   * Returns null if the pole is an eigenvalue. The pair has to store what the places need.
   *
   * @param excess is to be added to A, for all but the images; it is as small as A's rounding
   */
  public static @Nullable ResolventDiagonal of(
      MatrixPair pair,
      @Nullable Compressed excess,
      Complex pole,
      Places places,
      List<Vec> probes,
      boolean precise,
      Threads threads) {
    // Poles run side by side, and the counts of a Work are for one thread.
    Work work = new Work(threads, 0, (method, iterations, residual) -> {});
    ShiftedMatrix matrix = new ShiftedMatrix(pair, pole.negate(), Scalars.real(-1));
    FactoredSolver solver = FactoredSolver.of(matrix, work);
    return solver == null
        ? null
        : new ResolventDiagonal(new Solves(matrix, solver, excess), places, probes, precise, work);
  }

  /** Refined solves with a shifted matrix. */
  private static final class Solves {
    final ShiftedMatrix matrix;
    final FactoredSolver solver;
    final @Nullable SparseMatrix excess;

    Solves(ShiftedMatrix matrix, FactoredSolver solver, @Nullable Compressed excess) {
      this.matrix = matrix;
      this.solver = solver;
      this.excess = excess == null ? null : SparseMatrix.ofRows(excess);
    }

    /** The refined solution, the error of the first one, and the solution with the excess. */
    Vec[] solve(Vec v, Work work) {
      Vec b = matrix.pair.timesMass(v, work.threads);
      Vec x = b.zerosLike();
      solver.solve(b, x, 0, work);
      Vec change = x.copy();
      Refinement.run(
          MOST_REFINEMENTS, SMALL_CORRECTION, () -> Refinement.correct(matrix, solver, b, x, work));
      Vec exact = x;
      if (excess != null) {
        exact = x.zerosLike();
        excess.multiply(x, exact, work);
        solver.solve(exact, exact, 0, work);
        exact.scale(-1);
        exact.add(1, 0, x);
      }
      change.add(-1, 0, exact);
      return new Vec[] {x, change, exact};
    }
  }

  /** Importance sampling: rows are drawn evenly by the squares of their sizes. */
  private static double shareOfEntry(
      Solves solves, Places places, Vec entries, double[] rows, Work work) {
    double norm = Vec.wrap(rows, null).norm();
    double passed = 0;
    double squares = 0;
    for (int i = 0, taken = 0; i < rows.length && norm > 0; i++) {
      passed += COLUMNS * (rows[i] / norm) * (rows[i] / norm);
      int count = (int) Math.round(passed) - taken;
      if (count > 0) {
        Vec unit = Vec.zeros(solves.matrix.pair.size(), entries.isComplex());
        unit.re()[places.columns[i]] = 1;
        Complex refined = solves.solve(unit, work)[2].get(places.rows[i]);
        squares += count * Math.pow(Scalars.distance(refined, entries.get(i)) / rows[i], 2);
        taken += count;
      }
    }
    return Math.sqrt(squares / COLUMNS);
  }
}
