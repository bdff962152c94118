package org.cfmatrix.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.core.Sum;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.FactoredSolver;
import org.cfmatrix.shifted.ShiftedMatrix;
import org.cfmatrix.shifted.ShiftedSolver;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Parts;

/**
 * Finds an orthonormal basis of the vectors that A takes to zero. The step x - inv(A + d) A x, for
 * a tiny d, keeps those and damps all others; random vectors take it until one leaves nothing new.
 */
final class NullSearch {
  private static final int PASSES = 4;
  private static final int MOST_PASSES = 30;

  /** A random vector that shrinks below this had no part in the null space. */
  private static final double GONE = 1e-12;

  /** Conjugate gradients are tried if a factorisation costs as much as so many of their steps. */
  private static final double FEWEST_STEPS = 400;

  private static final double MOST_STEPS = 1e5;
  private static final double REDUCTION = 1e-6;

  /** The cost of keeping two vectors orthogonal in all passes, for each row. */
  private static final double COST_OF_PAIR = 20;

  /** Vector j is zero in the parts that have fewer. */
  final List<Vec> vectors = new ArrayList<>();

  /** No larger norm of A x counts as zero, for an x of norm 1. */
  final double zero;

  /** About how far the vectors are from the null space. */
  double error = Scalars.EPSILON;

  private final Operator a;
  private final Parts parts;
  private final Work work;
  private final double norm;
  private final int firstRow;
  private double stepsLeft;

  /** Eigenvalues below this share of the norm count as zero. */
  NullSearch(Operator a, Parts parts, double share, Work work) {
    this(a, parts, share, 0, work);
  }

  /** The same for vectors that are zero before a row, where the null space splits there. */
  NullSearch(Operator a, Parts parts, double share, int firstRow, Work work) {
    this.firstRow = firstRow;
    this.a = a;
    this.parts = parts;
    this.work = work;
    MatrixPair pair = a instanceof SparseMatrix ? new MatrixPair((SparseMatrix) a, null) : null;
    norm = pair == null ? a.magnitudeOn(a.randomVector()) : a.enclosure().radius();
    zero = share * (norm > 0 ? norm : 1);
    if (pair != null && isLaplacian(pair.matrix.rows)) {
      Vec ones = Vec.wrap(DoubleStream.generate(() -> 1).limit(a.size()).toArray(), null);
      vectors.add(parts.over(ones, Vec.wrap(parts.norms(ones), null)));
      return;
    }
    double factoring =
        pair == null ? Double.POSITIVE_INFINITY : DiagonalCosts.leastFactorization(pair);
    stepsLeft = Math.min(MOST_STEPS, factoring / (a.cost() + 5.0 * a.size()));
    if (a.isHermitian() && stepsLeft > FEWEST_STEPS) {
      search(this::byGradients);
      if (stepsLeft >= 0) {
        return;
      }
    }
    if (pair == null) {
      throw CFMatrixException.invalidInput(
          "The null space of this A cannot be found from its products. Pass a stored matrix.");
    }
    double shift = Math.copySign(zero, Arrays.stream(pair.matrix.rows.diagonal()).sum());
    ShiftedSolver solver = FactoredSolver.of(new ShiftedMatrix(pair, shift, -1), work);
    if (solver == null) {
      throw undetermined();
    }
    search(
        x -> {
          Vec change = times(x);
          solver.solve(change, change, 0, work);
          return change;
        });
  }

  /** The share of the norm below which pinv takes a singular value for zero, within limits. */
  static double usualShare(int size) {
    return Scalars.EPSILON * Math.max(32, Math.min(512, size));
  }

  static CFMatrixException undetermined() {
    return new CFMatrixException(
        CFMatrixException.Kind.DOMAIN,
        "A has a Jordan block at zero, or is within rounding of one, so NullSpace cannot set its"
            + " null space apart. Shift A.");
  }

  /**
   * Whether each part is a graph Laplacian whose second eigenvalue is clear of zero. That is at
   * least 1 over the sum of the resistances along any paths from one node to the others.
   */
  private boolean isLaplacian(Compressed rows) {
    if (!a.isHermitian() || !a.isReal()) {
      return false;
    }
    double[] resistances = new double[rows.size];
    double[] sums = new double[parts.count];
    boolean[] rooted = new boolean[parts.count];
    int[] queue = new int[rows.size];
    Arrays.fill(resistances, -1);
    int end = 0;
    for (int i = 0; i < rows.size; i++) {
      if (!rooted[parts.partOf[i]]) {
        rooted[parts.partOf[i]] = true;
        resistances[i] = 0;
        queue[end++] = i;
      }
    }
    for (int next = 0; next < end; next++) {
      int i = queue[next];
      double diagonal = rows.diagonal(i);
      Sum sum = Sum.create();
      for (int at = rows.starts[i]; at < rows.starts[i + 1]; at++) {
        int j = rows.indices[at];
        sum.add(rows.re[at]);
        if (j != i && Math.signum(diagonal) * rows.re[at] >= 0) {
          return false;
        }
        double through = resistances[i] + 1 / rows.modulus(at);
        if (resistances[j] < 0) {
          queue[end++] = j;
        }
        resistances[j] = resistances[j] < 0 ? through : Math.min(resistances[j], through);
      }
      sums[parts.partOf[i]] += resistances[i];
      if (Math.abs(sum.getAsDouble()) > 8 * Scalars.EPSILON * Math.abs(diagonal)) {
        return false;
      }
    }
    return end == rows.size && Arrays.stream(sums).allMatch(sum -> 10 * zero * sum < 1);
  }

  /** The solver takes x to about inv(A) A x. */
  private void search(UnaryOperator<Vec> solver) {
    vectors.clear();
    error = Scalars.EPSILON;
    double slowest = 0;
    double[] open = DoubleStream.generate(() -> 1).limit(parts.count).toArray();
    while (true) {
      Vec x =
          parts.times(
              Vec.random(a.size(), !a.isReal(), 100L + vectors.size()), Vec.wrap(open, null));
      double[] sizes = parts.norms(x);
      double[] gains = new double[parts.count];
      x = parts.over(x, Vec.wrap(sizes, null));
      for (int pass = 0; pass < PASSES && !x.isZero(); pass++) {
        double[] norms = damp(x, vectors, solver);
        for (int k = 0; k < parts.count; k++) {
          gains[k] = sizes[k] > GONE ? norms[k] : gains[k];
          sizes[k] *= norms[k];
          norms[k] = sizes[k] > GONE ? norms[k] : 0;
        }
        x = parts.over(x, Vec.wrap(norms, null));
      }
      double[] residuals = parts.norms(times(x));
      for (int k = 0; k < parts.count; k++) {
        boolean isNull = sizes[k] > GONE && residuals[k] <= zero;
        slowest =
            open[k] > 0 && !isNull && !vectors.isEmpty() ? Math.max(slowest, gains[k]) : slowest;
        open[k] = isNull ? 1 : 0;
        // An eigenvalue near the shift makes the vector grow, and then its size tells nothing.
        boolean tells = isNull && a.isHermitian() && gains[k] < 1.1;
        requireAffordable(tells ? 3 * sizes[k] * sizes[k] : vectors.size());
      }
      if (Vec.wrap(open, null).isZero()) {
        polish(slowest, solver);
        return;
      }
      vectors.add(parts.times(x, Vec.wrap(open, null)));
    }
  }

  /** For a Hermitian A, what is left of a random vector tells the dimension beforehand. */
  private void requireAffordable(double dimension) {
    if (COST_OF_PAIR * dimension * dimension * a.size() > DiagonalCosts.LIMIT
        || 4 * dimension * Double.BYTES * a.size() > Heap.capacity()) {
      throw CFMatrixException.invalidInput(
          "A connected part of the matrix has a null space of about "
              + Math.round(dimension)
              + " dimensions, which are too many to set apart. Shift the matrix, or remove them.");
    }
  }

  /** Takes one step, keeps x orthogonal to some vectors, and returns its norms. */
  private double[] damp(Vec x, List<Vec> others, UnaryOperator<Vec> solver) {
    x.add(-1, 0, solver.apply(x));
    for (int p = 0; p < x.partCount(); p++) {
      Arrays.fill(x.part(p), 0, firstRow, 0);
    }
    others.forEach(z -> parts.subtract(x, z, z, x));
    return parts.norms(x);
  }

  /** The least eigenvalue that is not zero has this gain, and may need further passes. */
  private void polish(double gain, UnaryOperator<Vec> solver) {
    int passes = PASSES;
    for (; Math.pow(gain, passes) > Scalars.EPSILON && passes < MOST_PASSES; passes++) {
      for (int j = 0; j < vectors.size(); j++) {
        Vec x = vectors.get(j);
        vectors.set(j, parts.over(x, Vec.wrap(damp(x, vectors.subList(0, j), solver), null)));
      }
    }
    error = Math.max(error, Math.pow(gain, passes));
  }

  private Vec times(Vec x) {
    Vec y = x.zerosLike();
    if (a instanceof SparseMatrix) {
      ((SparseMatrix) a).multiplyAccurately(x, y, work);
    } else {
      a.multiply(x, y, work);
    }
    return y;
  }

  /** Conjugate gradients, which give up at an eigenvalue that may count as zero. */
  private Vec byGradients(Vec x) {
    Vec residual = times(x);
    Vec solution = x.zerosLike();
    Vec direction = residual.copy();
    Vec image = x.zerosLike();
    double floor = 2 * a.noise() * norm;
    double size = residual.norm();
    double goal = Math.max(REDUCTION * size, floor * x.norm());
    while (size > goal && stepsLeft-- >= 0) {
      a.multiply(direction, image, work);
      double curvature = direction.dotRe(image, 0, x.size());
      double eigenvalue = Math.abs(curvature) / direction.dotRe(direction, 0, x.size());
      stepsLeft = eigenvalue > 100 * zero ? stepsLeft : -1;
      error = Math.max(error, floor / eigenvalue);
      solution.add(size * size / curvature, 0, direction);
      residual.add(-size * size / curvature, 0, image);
      double before = size;
      size = residual.norm();
      direction.scale(size * size / (before * before));
      direction.add(1, 0, residual);
    }
    // After a failure the search ends at once, as nothing is left of x.
    return stepsLeft < 0 ? x.copy() : solution;
  }
}
