package org.cfmatrix.solver.system;

import java.util.function.DoubleConsumer;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.MatrixSingularException;
import no.uib.cipr.matrix.Vector;
import no.uib.cipr.matrix.sparse.AbstractIterationMonitor;
import no.uib.cipr.matrix.sparse.CompRowMatrix;
import no.uib.cipr.matrix.sparse.GMRES;
import no.uib.cipr.matrix.sparse.ILU;
import no.uib.cipr.matrix.sparse.IterativeSolverNotConvergedException;
import org.cfmatrix.linalg.Compressed;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.Lapack;
import org.cfmatrix.linalg.MtjMatrices;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Run;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code gmres}, the paper's: MTJ's GMRES on the assembled CF-matrix, preconditioned
 * from the left by MTJ's ILU(0). MTJ is real, so a complex system is solved in its real form.
 */
public final class Gmres implements BlockSolver {
  private static final int USUAL_RESTART = 60;

  /** A basis with no more entries than this is cheap, and restarts later. */
  private static final double SMALL_BASIS = 1e6;

  private static final int MOST_ITERATIONS = 3000;

  /** MTJ allocates its whole basis at once, so without MaxIterations even a full one ends here. */
  private static final int FULL_LENGTH = 400;

  /** Factors that magnify a vector this much have a pivot that is zero but for rounding. */
  private static final double BROKEN_DOWN = 1e15;

  private final CompRowMatrix matrix;

  /** 1, or 2 for the real form, in which real and imaginary parts alternate. */
  private final int stride;

  private final int blocks;
  private final int restart;
  private @Nullable ILU preconditioner;

  /**
   * Assembles and factorises.
   *
   * @param restart the steps between restarts, or 0 to choose them
   */
  public Gmres(CfSystem system, boolean precondition, int restart) {
    Lapack.load();
    Compressed rows = Assembler.assemble(system.pencil(), system.pair());
    stride = system.isReal() ? 1 : 2;
    rows = system.isReal() ? rows : MtjMatrices.realForm(rows);
    Heap.require(3 * rows.bytes(), "The CF-matrix with its ILU factors");
    matrix = MtjMatrices.share(MtjMatrices.paddedForIlu(rows));
    blocks = system.pencil().size();
    double fitting = (Heap.capacity() - 3 * rows.bytes()) / (8.0 * rows.size) - 12;
    double usual = Math.max(USUAL_RESTART, Math.min(FULL_LENGTH, SMALL_BASIS / rows.size));
    int chosen = (int) Math.max(5, Math.min(usual, 0.7 * fitting));
    this.restart = Math.min(restart > 0 ? restart : chosen, rows.size);
    preconditioner = precondition ? factorise(matrix) : null;
  }

  /** ILU(0) does not pivot; where it breaks down, GMRES runs without it. */
  private static @Nullable ILU factorise(CompRowMatrix matrix) {
    ILU ilu = new ILU(new CompRowMatrix(matrix, true));
    try {
      ilu.setMatrix(matrix);
    } catch (RuntimeException zeroPivot) {
      return null;
    }
    int size = matrix.numRows();
    DenseVector trial = new DenseVector(size);
    ilu.apply(new DenseVector(Vec.random(size, false, 4).re(), false), trial);
    return Kernels.largest(trial.getData(), 0, size) < BROKEN_DOWN ? ilu : null;
  }

  @Override
  public boolean solve(Vec[] b, Vec[] x, double reduction, Run run, DoubleConsumer history) {
    boolean reached = true;
    // A real matrix takes the two parts of a complex right-hand side one after the other.
    for (int first = 0; first < b[0].partCount(); first += stride) {
      Monitor monitor = new Monitor(reduction, run, history);
      unflatten(solve(flatten(b, first), monitor), x, first);
      reached &= monitor.reached;
    }
    return reached;
  }

  /** The blocks one after the other, from their given part on. */
  private double[] flatten(Vec[] b, int firstPart) {
    int size = b[0].size();
    double[] flat = new double[matrix.numRows()];
    for (int p = 0; p < stride; p++) {
      for (int at = 0; at < blocks * size; at++) {
        flat[stride * at + p] = b[at / size].part(firstPart + p)[at % size];
      }
    }
    return flat;
  }

  private void unflatten(double[] flat, Vec[] x, int firstPart) {
    int size = x[0].size();
    for (int p = 0; p < stride; p++) {
      for (int at = 0; at < blocks * size; at++) {
        x[at / size].part(firstPart + p)[at % size] = flat[stride * at + p];
      }
    }
  }

  private double[] solve(double[] rhs, Monitor monitor) {
    DenseVector b = new DenseVector(rhs, false);
    DenseVector x = new DenseVector(rhs.length);
    int length = Math.min(restart, monitor.run.limit(FULL_LENGTH));
    Heap.require(8.0 * (length + 5) * (rhs.length + length), "GMRES with Restart " + length);
    GMRES gmres = new GMRES(b, length);
    gmres.setIterationMonitor(monitor);
    if (preconditioner != null) {
      gmres.setPreconditioner(preconditioner);
    }
    try {
      gmres.solve(matrix, b, x);
    } catch (IterativeSolverNotConvergedException | MatrixSingularException failure) {
      monitor.reached = false;
    }
    return x.getData();
  }

  /** Stops by returning true, never by throwing, so that the best iterate survives. */
  private final class Monitor extends AbstractIterationMonitor {
    private final double reduction;
    private final Run run;
    private final DoubleConsumer history;
    private double initial = -1;
    private double atLastRestart = Double.POSITIVE_INFINITY;
    private int steps;
    private int recorded;
    private boolean claimed;
    private boolean reached;

    Monitor(double reduction, Run run, DoubleConsumer history) {
      this.reduction = reduction;
      this.run = run;
      this.history = history;
    }

    /** Called between cycles, with a residual that was computed afresh. */
    @Override
    protected boolean convergedI(double residual, Vector x) {
      initial = initial < 0 ? residual : initial;
      record(residual);
      run.countProducts(blocks);
      // If the recurrence's residual got there and this one did not, rounding is in the way.
      reached = claimed || residual <= reduction * initial;
      boolean stalled = !(residual < 0.999 * atLastRestart);
      atLastRestart = residual;
      return reached || stalled || run.isSpent(steps, MOST_ITERATIONS);
    }

    /** Called before each step, with the recurrence's residual. */
    @Override
    protected boolean convergedI(double residual) {
      record(residual);
      claimed = residual <= reduction * initial;
      if (claimed || Double.isNaN(residual) || run.isSpent(steps, MOST_ITERATIONS)) {
        return true;
      }
      steps++;
      run.iterate(blocks);
      return false;
    }

    private void record(double residual) {
      if (steps > recorded) {
        recorded = steps;
        history.accept(residual / initial);
      }
    }
  }
}
