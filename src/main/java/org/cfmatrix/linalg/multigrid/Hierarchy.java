package org.cfmatrix.linalg.multigrid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.linalg.Compressed;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Interruption;
import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.SparseMatrix;
import org.cfmatrix.linalg.Team;
import org.jspecify.annotations.Nullable;

/**
 * Ever coarser versions of K = sign A and of M, by smoothed aggregation on K alone, so that they
 * serve K + shift M for every shift. Of a complex matrix it takes the real part. Immutable.
 */
public final class Hierarchy {
  /** 4/3 over the spectral radius of inv(D) K, which is at most 2 for the strong couplings. */
  private static final double DAMPING = 2.0 / 3;

  /** A level with a larger share of the unknowns above it is not worth having. */
  private static final double STALLED = 0.7;

  /** A coarse matrix may have this many times the entries of the one above it. */
  private static final double MOST_FILL = 1.5;

  private static final int SAMPLES = 100;

  /** Its multiples spread evenly, and in step with no grid. */
  private static final double GOLDEN_SECTION = 0.6180339887498949;

  final MatrixPair pair;
  final double sign;
  final List<Level> levels = new ArrayList<>();

  /** Element l maps level l + 1 to level l, or back. */
  final List<Segment[]> prolongators = new ArrayList<>();

  final List<Segment[]> restrictors = new ArrayList<>();

  /** For each row of the finest level, its index in A. */
  final int[] order;

  /** Coarsens sign A, for a Hermitian pair and a sign of 1 or -1. */
  public Hierarchy(MatrixPair pair, double sign, Team team) {
    this.pair = pair;
    this.sign = sign;
    Heap.require(predictedBytes(pair), "The multigrid hierarchy");
    Rows matrix = finest(pair, sign);
    int[] search = Numbering.isScattered(matrix) ? Numbering.breadthFirst(matrix) : null;
    if (search != null) {
      matrix = matrix.select(search, 0, search.length, Numbering.inverse(search));
    }
    levels.add(new Level(matrix, team));
    order = levels.get(0).colouring.order.clone();
    if (search != null) {
      Arrays.setAll(order, i -> search[order[i]]);
    }
    while (matrix != null) {
      Interruption.check();
      matrix = coarsen(matrix, team);
    }
  }

  /** The memory for building a hierarchy and solving with it, for matrices from meshes. */
  public static double predictedBytes(MatrixPair pair) {
    SparseMatrix mass = pair.mass();
    double entries = pair.matrix().rows().entries();
    double stored = mass == null ? 45 * entries : 80 * Math.max(entries, mass.rows().entries());
    return stored + 200.0 * pair.size();
  }

  /**
   * Whether nearly all of a sample of the rows of sign A are like those of a diffusion operator: a
   * positive diagonal that balances or outweighs the other entries, which are mostly negative.
   */
  public static boolean resemblesDiffusion(MatrixPair pair, double sign) {
    Compressed a = pair.matrix().rows();
    int unlike = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      int i = (int) (sample * GOLDEN_SECTION % 1 * a.size);
      double diagonal = 0;
      double sum = 0;
      double positive = 0;
      for (int at = a.starts[i]; at < a.starts[i + 1]; at++) {
        double value = sign * a.re[at];
        sum += value;
        diagonal += a.indices[at] == i ? value : 0;
        positive += a.indices[at] == i ? 0 : Math.max(0, value);
      }
      unlike += positive > 0.4 * diagonal || sum < -0.3 * diagonal ? 1 : 0;
    }
    return unlike <= SAMPLES / 5;
  }

  private static Rows finest(MatrixPair pair, double sign) {
    Compressed a = pair.matrix().rows();
    double[] mass = null;
    if (pair.mass() != null) {
      mass = pair.massRows().plus(a.times(Complex.ZERO)).re;
      a = a.plus(pair.massRows().times(Complex.ZERO));
    }
    double[] values = a.re;
    if (sign < 0) {
      values = new double[a.entries()];
      Kernels.scale(sign, a.re, values, 0, values.length);
    }
    return new Rows(a.size, a.starts, a.indices, values, mass);
  }

  /** Adds a level below the matrix and returns that level's matrix, or null if there is none. */
  private @Nullable Rows coarsen(Rows matrix, Team team) {
    Aggregation aggregation = new Aggregation(matrix);
    int size = aggregation.count();
    if (size == 0 || size > STALLED * matrix.count) {
      return null;
    }
    // Around the hubs of a graph smoothed aggregates all overlap; plain ones never add entries.
    for (double damping : new double[] {DAMPING, 0}) {
      Rows prolongator = aggregation.prolongator(damping);
      Rows restrictor = prolongator.transpose(size);
      Rows coarse =
          Galerkin.product(restrictor, matrix, prolongator, MOST_FILL * matrix.entries(), team);
      if (coarse != null) {
        Level above = levels.get(levels.size() - 1);
        Level level = new Level(coarse, team);
        levels.add(level);
        prolongators.add(above.prolongator(prolongator, level, team));
        restrictors.add(level.restrictor(restrictor, above, team));
        return coarse;
      }
    }
    return null;
  }

  /** The memory that the hierarchy holds. */
  public double bytes() {
    double bytes = levels.stream().mapToDouble(Level::bytes).sum();
    return bytes + 2 * prolongators.stream().mapToDouble(p -> Level.total(p, Segment::bytes)).sum();
  }
}
