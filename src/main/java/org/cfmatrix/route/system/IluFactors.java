package org.cfmatrix.route.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.sparse.ILU;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Band;
import org.cfmatrix.fraction.Pencil;
import org.cfmatrix.pencil.Assembler;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.MtjIlu;
import org.jspecify.annotations.Nullable;

/**
 * MTJ's ILU(0) of the CF-matrix, computed in the one assembled copy. MTJ is real, so a complex
 * matrix is factorised in its real form.
 *
 * <p>MTJ's ILU has one thread and needs the whole matrix. So for a large mesh, or a small heap, it
 * is given the CF-matrices of overlapping slices of A, side by side. This is the restricted
 * additive Schwarz method of Cai and Sarkis, 1999. Factors that do not fit are computed anew for
 * each solve. A large matrix also keeps its {@link DominantTail} out of the factors.
 */
final class IluFactors {
  /** Factors that magnify a vector this much have a pivot that is zero but for rounding. */
  private static final double BROKEN_DOWN = 1e15;

  /** Smaller factors stay in cache, and are not worth slicing or shortening. */
  private static final double CACHED = 16e6;

  /** Slices for a small heap have factors of this share of it, before they grow by the overlap. */
  private static final double SLICE_SHARE = 1 / 24.0;

  /** Factors of more bytes could exceed the length of an array. */
  private static final double LARGEST_SLICE = 16e9;

  /** So many slices are worked on at a time where their factors are not all kept. */
  private static final int FEW_LANES = 2;

  /** The block rows that are factorised. */
  private final Pencil pencil;

  /** T0 of all block rows, whose diagonal stands in for the factors of the others. */
  private final Band constants;

  private final int[] equations;

  /** 1, or 2 for the real form, in which real and imaginary parts alternate. */
  private final int stride;

  private final List<Part> parts = new ArrayList<>();
  private final List<Lane> lanes = new ArrayList<>();

  /** The memory that the factors and their work space take. */
  private double bytes;

  private IluFactors(CfSystem system, Pencil pencil) {
    this.pencil = pencil;
    constants = system.pencil().t0;
    equations = equationOrder(pencil);
    stride = system.isReal() ? 1 : 2;
  }

  /**
   * ILU(0) does not pivot, and where it breaks down this returns null.
   *
   * @param whole whether to factorise all block rows, and to slice only for want of memory
   */
  static @Nullable IluFactors of(
      CfSystem system, boolean whole, GmresMemory memory, Threads threads) {
    Compressed mass = system.pair.massRows();
    Compressed pattern = mass.plus(system.pair.matrix.rows);
    boolean large = !whole && bytesOf(system, system.pencil(), mass, pattern) > CACHED;
    Pencil pencil = large ? DominantTail.removeFrom(system) : system.pencil();
    IluFactors factors = new IluFactors(system, pencil);
    List<Slicing.Slice> slices =
        divide(
            new Slicing(system.pair, pattern),
            bytesOf(system, pencil, mass, pattern),
            memory,
            large);
    boolean byLevel = system.pair.mass != null || factors.hasManyCoupledPivots();
    Part[] parts = new Part[slices.size()];
    threads.forEach(
        parts.length,
        1,
        (k, next) -> {
          threads.checkInterruption();
          parts[k] = factors.new Part(slices.get(k).subdomain(byLevel));
        });
    factors.parts.addAll(Arrays.asList(parts));
    factors.allot(memory);
    AtomicBoolean sound = new AtomicBoolean(true);
    factors.forEachPart(
        threads,
        (part, lane) -> {
          if (sound.get() && !part.isSound(lane)) {
            sound.set(false);
          }
        });
    return sound.get() ? factors : null;
  }

  double bytes() {
    return bytes;
  }

  /** Sets x = inv(L U) b. */
  void solve(Vec[] b, Vec[] x, Threads threads) {
    forEachPart(threads, (part, lane) -> part.solve(b, x, lane, threads));
    int first = pencil.size();
    threads.forEach(b.length - first, 1, (k, next) -> solveByDiagonal(first + k, b, x));
  }

  private void solveByDiagonal(int row, Vec[] b, Vec[] x) {
    Complex inverse = Complex.ONE.divide(constants.get(row, row));
    x[row].clear();
    x[row].add(inverse.getReal(), inverse.getImaginary(), b[row]);
  }

  /**
   * The pencil of a reciprocal may start with a zero block that no elimination fills. Such a row
   * changes places with the next one that has an entry in its column.
   */
  private static int[] equationOrder(Pencil pencil) {
    int[] order = IntStream.range(0, pencil.size()).toArray();
    for (int i = 0; i < order.length; i++) {
      boolean hasPivot = hasEntry(pencil, order[i], i);
      for (int k = pencil.t0.firstColumn(order[i]); k < i; k++) {
        hasPivot |= hasEntry(pencil, order[i], k) && hasEntry(pencil, order[k], i);
      }
      for (int k = i + 1; !hasPivot && k <= pencil.t0.lastColumn(i); k++) {
        hasPivot = hasEntry(pencil, order[k], i);
        if (hasPivot) {
          int displaced = order[i];
          order[i] = order[k];
          order[k] = displaced;
        }
      }
    }
    return order;
  }

  /** Rows wait for their neighbours in A only where the diagonal block holds A. */
  private boolean hasManyCoupledPivots() {
    IntPredicate coupled = i -> !Scalars.isZero(pencil.t1.get(equations[i], i));
    return 4 * IntStream.range(0, pencil.size()).filter(coupled).count() > pencil.size();
  }

  private static boolean hasEntry(Pencil pencil, int row, int column) {
    return !Scalars.isZero(pencil.t0.get(row, column))
        || !Scalars.isZero(pencil.t1.get(row, column));
  }

  /** The size of the factors for a pencil. The pattern is that of A + M. */
  private static double bytesOf(
      CfSystem system, Pencil pencil, Compressed mass, Compressed pattern) {
    double entries = 0;
    for (int i = 0; i < pencil.size(); i++) {
      for (int j = pencil.t0.firstColumn(i); j <= pencil.t0.lastColumn(i); j++) {
        Compressed block = Scalars.isZero(pencil.t1.get(i, j)) ? mass : pattern;
        entries += i == j || hasEntry(pencil, i, j) ? block.entries() : 0;
      }
    }
    double stride = system.isReal() ? 1 : 2;
    return bytesOf(stride * stride * entries, stride * pencil.size() * mass.size);
  }

  private static List<Slicing.Slice> divide(
      Slicing slicing, double needed, GmresMemory memory, boolean large) {
    if (needed > Math.min(memory.forFactors(), LARGEST_SLICE)) {
      double slice = Math.min(SLICE_SHARE * memory.capacity, LARGEST_SLICE);
      return slicing.into((int) Math.ceil(needed / slice));
    }
    boolean repays = large && (1 + Slicing.OVERLAP) * needed <= memory.forFactors();
    return repays ? slicing.whereThin() : slicing.into(1);
  }

  /** Decides which factors are kept, and makes the work space. */
  private void allot(GmresMemory memory) {
    int rows = parts.stream().mapToInt(part -> part.rows).max().orElse(0);
    double entries = parts.stream().mapToDouble(part -> part.entries).max().orElse(0);
    double spare = memory.forFactors();
    boolean allFit = parts.size() == 1 || parts.stream().mapToDouble(Part::bytes).sum() <= spare;
    bytes = allFit ? 0 : FEW_LANES * bytesOf(entries, rows);
    for (Part part : parts) {
      part.keep = allFit || bytes + part.bytes() <= spare;
      bytes += part.keep ? part.bytes() : 0;
    }
    memory.require(bytes);
    for (int lane = 0; lane < (allFit ? parts.size() : FEW_LANES); lane++) {
      lanes.add(
          allFit
              ? new Lane(parts.get(lane).rows, allocate(0, 0))
              : new Lane(rows, allocate(rows, entries)));
    }
  }

  /** Each row has two indices and an entry in two vectors. */
  private static double bytesOf(double entries, double rows) {
    return 12 * entries + 24 * rows;
  }

  private static Compressed allocate(int rows, double entries) {
    int count = Heap.arrayLength(entries, "The CF-matrix");
    return new Compressed(rows, new int[rows + 1], new int[count], new double[count], null);
  }

  private void forEachPart(Threads threads, BiConsumer<Part, Lane> work) {
    threads.forEach(
        lanes.size(),
        1,
        (lane, next) -> {
          for (int k = lane; k < parts.size(); k += lanes.size()) {
            threads.checkInterruption();
            work.accept(parts.get(k), lanes.get(lane));
          }
        });
  }

  /** The work space of one thread. */
  private static final class Lane {
    final DenseVector vector;

    /** For factors that are not kept. */
    final Compressed room;

    Lane(int rows, Compressed room) {
      vector = new DenseVector(rows);
      this.room = room;
    }
  }

  /** The CF-matrix of one subdomain. */
  private final class Part {
    final Subdomain.Places all;
    final Subdomain.Places owned;
    final Assembler assembler;
    final int rows;
    final double entries;
    boolean keep;
    private @Nullable ILU kept;

    Part(Subdomain domain) {
      all = domain.all;
      owned = domain.owned;
      assembler = new Assembler(Arrays.asList(pencil.t0, pencil.t1), equations, domain.matrices);
      rows = Heap.arrayLength((double) stride * pencil.size() * all.count(), "ILU(0)");
      entries = assembler.realEntries(stride == 2);
    }

    double bytes() {
      return bytesOf(entries, rows);
    }

    private @Nullable ILU factors(Lane lane) {
      if (kept != null) {
        return kept;
      }
      Compressed room = keep ? allocate(rows, entries) : lane.room;
      ILU ilu = MtjIlu.inPlace(assembler.writeReal(stride == 2, room));
      kept = keep ? ilu : null;
      return ilu;
    }

    boolean isSound(Lane lane) {
      ILU ilu = factors(lane);
      if (ilu == null) {
        return false;
      }
      double[] trial = lane.vector.getData();
      SplittableRandom random = new SplittableRandom(4);
      for (int i = 0; i < rows; i++) {
        trial[i] = 2 * random.nextDouble() - 1;
      }
      ilu.apply(lane.vector, lane.vector);
      return Kernels.largest(trial, 0, rows) < BROKEN_DOWN;
    }

    void solve(Vec[] b, Vec[] x, Lane lane, Threads threads) {
      double[] flat = lane.vector.getData();
      int chunk = 1 + BlockSpace.TASK / all.count();
      threads.forEach(pencil.size(), chunk, (from, to) -> gather(b, flat, from, to));
      // The factors are the same each time, so they do not break down now.
      Objects.requireNonNull(factors(lane)).apply(lane.vector, lane.vector);
      threads.forEach(pencil.size(), chunk, (from, to) -> scatter(flat, x, from, to));
    }

    private void gather(Vec[] b, double[] flat, int firstBlock, int endBlock) {
      for (int i = firstBlock; i < endBlock; i++) {
        for (int p = 0; p < stride; p++) {
          all.gather(b[equations[i]].part(p), flat, stride * i * all.count() + p, stride);
        }
      }
    }

    private void scatter(double[] flat, Vec[] x, int firstBlock, int endBlock) {
      for (int j = firstBlock; j < endBlock; j++) {
        for (int p = 0; p < stride; p++) {
          owned.scatter(flat, stride * j * all.count() + p, stride, x[j].part(p));
        }
      }
    }
  }
}
