package org.cfmatrix.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Parts;
import org.cfmatrix.sparse.StrongComponents;
import org.cfmatrix.sparse.Triplets;
import org.jspecify.annotations.Nullable;

/**
 * The system M y' = A y with a singular M, as one with a regular mass matrix and the same A.
 *
 * <p>The pencil s M - A is multiplied by matrices I + g s N, where N holds null vectors of the mass
 * matrix so far: first the left ones, and then the right ones. That leaves a pencil with the same
 * finite eigenvalues, and moves infinite ones to -1 / g. In the first case each constraint is
 * differentiated; in the second an unknown without a derivative becomes x + g x'. Stokes flow takes
 * one step of each kind.
 */
public final class Constraints {
  /** A regular pencil takes as many substitutions as its index, less one. */
  private static final int MOST_SUBSTITUTIONS = 2;

  /** Each step adds rounding to a mass matrix, which then counts as singular this much sooner. */
  private static final double LATER_SHARE = 1e-13;

  /** Covers the scatter of one sample of the rounding. */
  private static final double MARGIN = 16;

  /** For A and the regular mass matrix, both with scaled rows, and in the units. */
  public final Analysis analysis;

  /** The diagonal matrix that takes the unknowns of the analysis to those of the caller. */
  public final SparseMatrix units;

  /** The N that multiply from the right, in their order. */
  public final List<SparseMatrix> substitutions;

  private final SparseMatrix a;
  private final double g;
  private final double[] rowScales;

  /** The N that multiplies from the left. */
  private final SparseMatrix algebraic;

  private Constraints(
      Analysis analysis,
      Compressed units,
      List<SparseMatrix> substitutions,
      SparseMatrix a,
      double g,
      double[] rowScales,
      SparseMatrix algebraic) {
    this.analysis = analysis;
    this.units = SparseMatrix.ofRows(units);
    this.substitutions = substitutions;
    this.a = a;
    this.g = g;
    this.rowScales = rowScales;
    this.algebraic = algebraic;
  }

  /**
   * Returns null if M is regular after all. Throws if the pencil is singular.
   *
   * @param sign that of the times, for which the moved eigenvalues are to decay
   */
  public static @Nullable Constraints of(Compressed a, Compressed mass, double sign) {
    try {
      // The caller's units go first, as the tolerance is in those.
      Constraints found = inUnits(a, mass, Compressed.identity(a.size), sign);
      if (found == null || found.substitutions.isEmpty() || found.isExact()) {
        return found;
      }
    } catch (Unresolved e) {
      // Other units may tell a small singular value from zero.
    }
    Compressed units = Compressed.ofDiagonal(PencilUnits.of(a, mass));
    return inUnits(a.times(units), mass.times(units), units, sign);
  }

  /** Whether no step has computed null vectors. */
  private boolean isExact() {
    return picksRows(algebraic) && substitutions.stream().allMatch(Constraints::picksRows);
  }

  private static final class Unresolved extends CFMatrixException {
    private static final long serialVersionUID = 1;

    Unresolved() {
      super(
          Kind.INVALID_INPUT,
          "Mass is singular, and the pencil s*Mass - A is singular for every s, has an index above 3,"
              + " or is too close to one of these for double precision. Remove equations that repeat"
              + " others, and fix what is free, such as the constant in a pressure or the potential"
              + " of a circuit.");
    }
  }

  private static @Nullable Constraints inUnits(
      Compressed givenA, Compressed givenMass, Compressed units, double sign) {
    double[] masses = givenMass.largestInRows();
    double[] stiffnesses = givenA.largestInRows();
    double fastest =
        IntStream.range(0, masses.length)
            .filter(i -> masses[i] > 0)
            .mapToDouble(i -> stiffnesses[i] / masses[i])
            .max()
            .orElse(0);
    double g = sign * reciprocal(4 * fastest);
    double[] rowScales = new double[masses.length];
    Arrays.setAll(
        rowScales, i -> reciprocal(masses[i] > 0 ? masses[i] : Math.abs(g) * stiffnesses[i]));

    SparseMatrix a = SparseMatrix.ofRows(Compressed.ofDiagonal(rowScales).times(givenA));
    Compressed scaledMass = Compressed.ofDiagonal(rowScales).times(givenMass);
    Compressed change = a.rows.times(Scalars.real(-g));
    SparseMatrix algebraic = SparseMatrix.ofRows(constraintsOf(a, scaledMass));
    if (algebraic.rows.entries() == 0) {
      return null;
    }
    Compressed differentiated = scaledMass.plus(algebraic.rows.times(change));
    List<SparseMatrix> substitutions = new ArrayList<>();
    Analysis regular =
        picksRows(algebraic) ? byZeroColumns(a, differentiated, change, substitutions) : null;
    if (regular == null) {
      substitutions.clear();
      regular = byNullVectors(a, differentiated, change, substitutions);
      // Steps that round can make any pencil look regular.
      if (regular == null
          || (!substitutions.stream().allMatch(Constraints::picksRows)
              && nullVectors(
                          scaledMass.times(Scalars.real(0.7313)).plus(change),
                          scaledMass.moduli().plus(change.moduli()),
                          LATER_SHARE)
                      .entries()
                  > 0)) {
        throw new Unresolved();
      }
    }
    return new Constraints(regular, units, substitutions, a, g, rowScales, algebraic);
  }

  /** Adds the steps that need no search and round nothing; null unless those are enough. */
  private static @Nullable Analysis byZeroColumns(
      SparseMatrix a, Compressed first, Compressed change, List<SparseMatrix> substitutions) {
    Compressed mass = first;
    while (substitutions.size() <= MOST_SUBSTITUTIONS) {
      Compressed n = zeroRowsOf(mass.transpose());
      if (n.entries() == 0) {
        Analysis regular = analysisOf(a, mass);
        return isClear(regular) ? regular : null;
      }
      mass = mass.plus(change.times(n));
      substitutions.add(SparseMatrix.ofRows(n));
    }
    return null;
  }

  /**
   * Adds steps that each take a whole null space, and so lower the index; null if it is too high.
   */
  private static @Nullable Analysis byNullVectors(
      SparseMatrix a, Compressed first, Compressed change, List<SparseMatrix> substitutions) {
    Compressed mass = first;
    while (substitutions.size() <= MOST_SUBSTITUTIONS) {
      // What has cancelled must not be scaled up, nor pass for an exact small entry.
      Compressed n = nullVectors(mass, mass.moduli().plus(change.moduli()), LATER_SHARE);
      if (n.entries() == 0) {
        return analysisOf(a, mass);
      }
      mass = mass.plus(change.times(n));
      substitutions.add(SparseMatrix.ofRows(n));
    }
    return null;
  }

  private static Compressed zeroRowsOf(Compressed matrix) {
    return Compressed.ofDiagonal(
        Arrays.stream(matrix.largestInRows()).map(m -> m == 0 ? 1 : 0).toArray());
  }

  /** A matrix whose rows are the left null vectors of M. As a rule those pick its zero rows. */
  private static Compressed constraintsOf(SparseMatrix a, Compressed mass) {
    Compressed zeroRows = zeroRowsOf(mass);
    return isClear(analysisOf(a, mass.plus(zeroRows)))
        ? zeroRows
        : nullVectors(mass.transpose(), mass.transpose(), NullSearch.usualShare(mass.size))
            .transpose();
  }

  /** Whether N is diagonal, so that nothing was rounded. */
  private static boolean picksRows(SparseMatrix n) {
    return n.isHermitian() && n.enclosure().radius() == 1;
  }

  private static boolean isClear(@Nullable Analysis analysis) {
    return analysis != null && !Objects.requireNonNull(analysis.quotient).isSingularToRounding();
  }

  /** A power of two near 1 / x, so that no scaling rounds. */
  private static double reciprocal(double x) {
    return x == 0 ? 1 : Math.scalb(1.0, Math.max(-1000, Math.min(1000, -Math.getExponent(x))));
  }

  private static @Nullable Analysis analysisOf(SparseMatrix a, Compressed mass) {
    try {
      return Analysis.of(GivenMatrix.of(a), SparseMatrix.ofRows(mass), Exponential.phi(0));
    } catch (MassOperator.Singular e) {
      return null;
    }
  }

  /**
   * A matrix whose columns are the null vectors of another, each with a 1 on the diagonal. They
   * come from [0, M; M', 0], since a zero eigenvalue of M itself may be defective. The columns are
   * measured against the sizes.
   */
  private static Compressed nullVectors(Compressed matrix, Compressed sizes, double share) {
    double[] scales =
        Arrays.stream(sizes.transpose().largestInRows()).map(Constraints::reciprocal).toArray();
    int size = matrix.size;
    Triplets both = new Triplets(2 * size);
    for (int i = 0; i < size; i++) {
      for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
        Complex entry = matrix.entry(at).multiply(scales[matrix.indices[at]]);
        both.add(i, size + matrix.indices[at], entry);
        both.add(size + matrix.indices[at], i, entry.conj());
      }
    }
    SparseMatrix hermitian = SparseMatrix.ofRows(both.build());
    int[] partOf = new StrongComponents(hermitian.rows).blockOf;
    Work work = new Work(new Threads(1), 0, (method, iterations, residual) -> {});
    List<Vec> vectors = new NullSearch(hermitian, new Parts(partOf), share, size, work).vectors;
    vectors.replaceAll(
        z ->
            Vec.wrap(
                Arrays.copyOfRange(z.re(), size, 2 * size),
                z.isComplex() ? Arrays.copyOfRange(z.part(1), size, 2 * size) : null));
    vectors.forEach(z -> z.scale(scales));
    Parts parts = new Parts(Arrays.copyOfRange(partOf, size, 2 * size));
    Triplets n = new Triplets(matrix.size);
    for (int j = 0; j < vectors.size(); j++) {
      Vec units = parts.eliminate(j, vectors, new ArrayList<>(vectors));
      Vec z = parts.over(vectors.get(j), parts.dots(units, vectors.get(j)));
      int[] pivots = new int[parts.count];
      IntStream.range(0, matrix.size)
          .filter(i -> units.re()[i] > 0)
          .forEach(i -> pivots[parts.partOf[i]] = i);
      IntStream.range(0, matrix.size)
          .filter(i -> z.modulus(i) > Scalars.EPSILON)
          .forEach(i -> n.add(i, pivots[parts.partOf[i]], z.get(i)));
    }
    return n.build();
  }

  /**
   * The vectors (I + g B)^j x, one more than there are substitutions, where B is the analysed
   * operator and x is the start that belongs to the momentum M y(0).
   */
  public List<Vec> starts(Vec momentum, Work work) {
    Vec x = series(momentum, work).get(1);
    if (!substitutions.isEmpty()) {
      // This part is an impulse, which the last substitution takes out again.
      Vec impulse = x.zerosLike();
      substitutions.get(substitutions.size() - 1).multiply(x, impulse, work.threads);
      x.add(-1, 0, impulse);
    }
    return chain(x, work);
  }

  /** The w and x for which the regular system responds to the momentum with g w + inv(s - B) x. */
  private List<Vec> series(Vec momentum, Work work) {
    Vec scaled = momentum.as(momentum.isComplex() || !analysis.isReal()).copy();
    scaled.scale(rowScales);
    Vec x = divided(scaled, work);
    Vec w = x.zerosLike();
    algebraic.multiplyAccurately(scaled, w, work);
    if (!w.isZero()) {
      w = divided(w, work);
      x.add(g, 0, quotientTimes(w, work));
    }
    return Arrays.asList(w, x);
  }

  /**
   * The coefficients of 1 and s in inv(s M - A) times the momentum, as far as the index has them.
   * The algebraic unknowns follow a force and its derivative by these at once. They are in the
   * units of the caller.
   */
  public List<Solution> feedthrough(Vec momentum, Work work) {
    List<Solution> coefficients = new ArrayList<>();
    if (substitutions.isEmpty()) {
      return coefficients;
    }
    List<Vec> series = series(momentum, work);
    List<Vec> values = polynomial(series, work);
    List<Vec> noise = new ArrayList<>(series);
    noise.replaceAll(x -> noiseOf(Collections.singletonList(x)));
    noise = polynomial(noise, work);
    for (int j = 0; j < substitutions.size(); j++) {
      Vec value = values.get(j);
      value.scale(Math.pow(Math.signum(g), j + 1));
      double error = noise.get(j).norm() + Scalars.EPSILON * value.norm();
      coefficients.add(
          new Solution(value, (j + 1) * Math.log(Math.abs(g)), error, 0, 0, Obstacle.ROUNDING));
    }
    return coefficients;
  }

  /** In powers of u = g s, the series is g (w + x / u + g B x / u^2), and a step is I + u N. */
  private List<Vec> polynomial(List<Vec> series, Work work) {
    int steps = substitutions.size();
    List<Vec> falling = new ArrayList<>();
    for (int j = 1; j < steps; j++) {
      falling.add(series.get(0).zerosLike());
    }
    series.forEach(x -> falling.add(x.copy()));
    for (int j = 1; j < steps; j++) {
      Vec next = quotientTimes(falling.get(falling.size() - 1), work);
      next.scale(g);
      falling.add(next);
    }
    for (int step = steps - 1; step >= 0; step--) {
      for (int j = 0; j + 1 < falling.size(); j++) {
        Vec raised = falling.get(j).zerosLike();
        substitutions.get(step).multiplyAccurately(falling.get(j + 1), raised, work);
        falling.get(j).add(1, 0, raised);
      }
    }
    Collections.reverse(falling);
    falling.forEach(x -> x.scale(units.rows.diagonal()));
    return falling.subList(steps, 2 * steps);
  }

  private List<Vec> chain(Vec x, Work work) {
    List<Vec> chain = new ArrayList<>(Collections.singletonList(x));
    for (int j = 0; j < substitutions.size(); j++) {
      Vec next = chain.get(j).copy();
      next.add(g, 0, quotientTimes(chain.get(j), work));
      chain.add(next);
    }
    return chain;
  }

  /**
   * A sample of what rounding has done to the starts; none unless a step has computed null vectors.
   */
  public List<Vec> noiseIn(List<Vec> starts, Work work) {
    if (isExact()) {
      return Collections.emptyList();
    }
    return chain(noiseOf(starts), work);
  }

  private Vec noiseOf(List<Vec> solutions) {
    Vec sizes = solutions.get(0).zerosLike();
    solutions.forEach(x -> sizes.add(MARGIN * Scalars.EPSILON, 0, x.moduli()));
    return Objects.requireNonNull(analysis.quotient).responseToEntries(sizes);
  }

  private Vec quotientTimes(Vec x, Work work) {
    Vec y = x.zerosLike();
    a.multiplyAccurately(x, y, work);
    return divided(y, work);
  }

  private Vec divided(Vec b, Work work) {
    return Objects.requireNonNull(analysis.quotient).divideAccurately(b, work);
  }
}
