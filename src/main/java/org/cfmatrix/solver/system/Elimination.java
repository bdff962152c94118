package org.cfmatrix.solver.system;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.fraction.Pencil;
import org.cfmatrix.fraction.PencilSolver;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Combination;
import org.cfmatrix.linalg.Factorization;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Interruption;
import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.Schur;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.SchurBasis;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code direct}: block elimination with sparse factorisations.
 *
 * <p>Factorising the CF-matrix as it stands would cost n^3 times as much as factorising A. A
 * unitary change of the pencil's basis makes it block triangular instead, with a shifted A in each
 * diagonal block. Unlike partial fractions, that change is always well conditioned.
 */
public final class Elimination implements BlockSolver {
  /** The Schur form of a longer pencil takes too long. */
  public static final int LONGEST = 600;

  /** A pencil may have two rows for each level of its fraction, and a few more. */
  public static final int LONGEST_FRACTION = LONGEST / 2 - 2;

  /** Shifts this close to real, or to conjugate, are taken as such; refinement repairs the rest. */
  private static final double CLOSE = 1e-9;

  /** An iteration on a diagonal block stops here at the latest; refinement goes further. */
  private static final double FINEST_REDUCTION = 1e-13;

  /** A solver for the diagonal blocks that takes the place of factorisations. */
  @FunctionalInterface
  public interface Iteration {
    /** Overwrites w with inv(a M - b A) w; returns whether it reached the relative residual. */
    boolean divide(Complex a, Complex b, Vec w, double reduction, Run run);
  }

  private final MatrixPair pair;
  private final @Nullable Iteration iteration;
  private final Complex centre;

  /** With T(z) = S (I - (z - centre) G), the Schur form of G. */
  private final Schur schur;

  /** The rows of U' inv(S), which take a right-hand side to the triangular system. */
  private final Coefficients[] toTriangular;

  private final Complex[] shifts;
  private final boolean[] conjugated;
  private final Map<Complex, Factorization> factors = new ConcurrentHashMap<>();
  private final int keepable;

  public Elimination(CfSystem system) {
    this(system, null);
  }

  public Elimination(CfSystem system, @Nullable Iteration iteration) {
    this.iteration = iteration;
    pair = system.pair();
    centre = system.fraction().centre();
    Pencil pencil = system.pencil();
    int size = pencil.size();
    schur = new Schur(PencilQuotient.at(pencil, centre));
    PencilSolver transposed = new PencilSolver(pencil.transpose());
    toTriangular = new Coefficients[size];
    shifts = new Complex[size];
    conjugated = new boolean[size];
    double radius = system.region().max(z -> Scalars.distance(z, centre));
    for (int i = 0; i < size; i++) {
      toTriangular[i] = transposed.solve(centre, SchurBasis.row(schur.adjoint(), i));
      chooseShift(i, radius);
    }
    keepable = iteration == null ? countKeepable(pair, shifts) : 0;
  }

  /** How many factorisations the heap can hold at once. */
  private static int countKeepable(MatrixPair pair, Complex[] shifts) {
    int size = shifts.length;
    double each = Factorization.predictedBytes(pair.ordering(), false, false);
    boolean realShifts = Arrays.stream(shifts).allMatch(z -> z.getImaginary() == 0);
    if (pair.isHermitian() && realShifts) {
      each = Factorization.predictedBytes(pair.ordering(), true, pair.isReal());
    }
    double vectors = 16.0 * 6 * size * pair.size();
    return (int) Math.max(0, Math.min(size, 0.7 * (Heap.capacity() - vectors) / each - 2));
  }

  /** Lets equal shifts, and for real matrices conjugate ones, share a factorisation. */
  private void chooseShift(int i, double radius) {
    Complex shift = schur.triangle().get(i, i);
    if (shift.abs() * radius < 1e-13) {
      shift = Complex.ZERO;
    } else if (Math.abs(shift.getImaginary()) < CLOSE * shift.abs()) {
      shift = Scalars.real(shift.getReal());
    }
    conjugated[i] = pair.isReal() && centre.getImaginary() == 0 && shift.getImaginary() < 0;
    shifts[i] = conjugated[i] ? shift.conj() : shift;
    for (int j = 0; j < i; j++) {
      if (Scalars.distance(shifts[j], shifts[i]) < CLOSE * shift.abs()) {
        shifts[i] = shifts[j];
      }
    }
  }

  @Override
  public boolean solve(Vec[] b, Vec[] x, double reduction, Run run, DoubleConsumer history) {
    Team team = run.team();
    Complex[] distinct = Arrays.stream(shifts).distinct().limit(keepable).toArray(Complex[]::new);
    team.forEach(distinct.length, 1, (i, end) -> keep(distinct[i]));
    Vec[] shifted = new Vec[b.length];
    for (int i = b.length - 1; i >= 0; i--) {
      Combination sum = new Combination();
      for (int j = 0; j < b.length; j++) {
        sum.add(toTriangular[i].re[j], toTriangular[i].im[j], b[j]);
        if (j > i) {
          sum.add(schur.triangle().re[i][j], schur.triangle().im[i][j], shifted[j]);
        }
      }
      Vec w = Vec.zeros(pair.size(), true);
      team.forEach(w.size(), (from, to) -> sum.addTo(w, from, to));
      if (!divide(i, w, reduction, run)) {
        return false;
      }
      shifted[i] = w.zerosLike();
      pair.matrix().multiply(w, shifted[i], team);
      shifted[i].add(-centre.getReal(), -centre.getImaginary(), pair.timesMass(w, team));
      run.countProducts(1);
      for (int j = 0; j < x.length; j++) {
        x[j].add(schur.adjoint().re[i][j], -schur.adjoint().im[i][j], w);
      }
    }
    run.iterate(0);
    return true;
  }

  /** Solves with the diagonal block in place, unless it is singular. */
  private boolean divide(int block, Vec w, double reduction, Run run) {
    if (Scalars.isZero(shifts[block]) && pair.mass() == null) {
      return true;
    }
    if (iteration != null) {
      Complex shift = conjugated[block] ? shifts[block].conj() : shifts[block];
      double goal = Math.max(reduction / 10, FINEST_REDUCTION);
      return iteration.divide(shift.multiply(centre).add(1), shift, w, goal, run);
    }
    Factorization factor = factor(shifts[block]);
    if (factor == null) {
      return false;
    }
    double sign = conjugated[block] ? -1 : 1;
    Kernels.scale(sign, w.part(1), w.part(1), 0, w.size());
    factor.solve(w);
    Kernels.scale(sign, w.part(1), w.part(1), 0, w.size());
    return true;
  }

  /** Keeps the factors of a block for all later solves. */
  private void keep(Complex shift) {
    Factorization factor = factor(shift);
    if (factor != null) {
      factors.put(shift, factor);
    }
  }

  /** The factors of M - shift (A - centre M). */
  private @Nullable Factorization factor(Complex shift) {
    Interruption.check();
    Factorization factor = factors.get(shift);
    if (factor != null || (Scalars.isZero(shift) && pair.mass() == null)) {
      return factor;
    }
    Complex massWeight = shift.multiply(centre).add(1);
    if (shift.getImaginary() == 0 && massWeight.getImaginary() == 0) {
      factor = pair.factorDefinite(massWeight.getReal(), shift.getReal());
    }
    return factor == null ? pair.factor(massWeight, shift) : factor;
  }
}
