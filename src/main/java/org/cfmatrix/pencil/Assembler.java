package org.cfmatrix.pencil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Combination;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Band;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.ShortRanges;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;

/**
 * Assembles a CF-matrix, the sum over j of T(j) (x) B(j), in time linear in its entries. The whole
 * diagonal is stored, zeros too.
 */
public final class Assembler {
  private final List<Band> coefficients;
  private final int[] equations;
  private final int size;

  /** Element [d][j] is B(j) on the union of the patterns of B(0) to B(d). */
  private final Compressed[][] aligned;

  private final boolean real;
  private final double entries;

  /** At most so many rows need the zero of {@link #writeReal}. */
  private final double padding;

  /**
   * Prepares the sum for bands of one shape.
   *
   * @param equations for each block row, the row of the bands that it holds
   */
  public Assembler(List<Band> coefficients, int[] equations, List<Compressed> matrices) {
    this(coefficients, equations, align(matrices));
  }

  /** The sum for other bands, as many, which shares the copies of the matrices. */
  public Assembler with(List<Band> otherCoefficients, int[] otherEquations) {
    return new Assembler(otherCoefficients, otherEquations, aligned);
  }

  private Assembler(List<Band> coefficients, int[] equations, Compressed[][] aligned) {
    this.coefficients = coefficients;
    this.equations = equations;
    this.aligned = aligned;
    size = aligned[0][0].size;
    boolean allReal = true;
    double count = 0;
    double exposed = 0;
    for (int i = 0; i < equations.length; i++) {
      int[] columns = blockColumns(i);
      for (int j : columns) {
        Compressed[] terms = aligned[lastTerm(i, j)];
        for (int t = 0; t < terms.length; t++) {
          allReal &= weight(t, i, j).getImaginary() == 0 && terms[t].im == null;
        }
        count += terms[0].entries();
      }
      exposed += columns.length == 1 ? size : 1;
    }
    real = allReal;
    entries = count;
    padding = exposed;
  }

  /** The rows of the sum, in the order of the bands. */
  public static Compressed assemble(List<Band> coefficients, List<Compressed> matrices) {
    int[] inOrder = IntStream.range(0, coefficients.get(0).size()).toArray();
    return new Assembler(coefficients, inOrder, matrices).rows();
  }

  private static Compressed[][] align(List<Compressed> matrices) {
    Compressed[][] aligned = new Compressed[matrices.size()][];
    Compressed pattern = Compressed.identity(matrices.get(0).size);
    for (int d = 0; d < aligned.length; d++) {
      pattern = pattern.plus(matrices.get(d));
      aligned[d] = new Compressed[d + 1];
      for (int j = 0; j <= d; j++) {
        aligned[d][j] = spread(matrices.get(j), pattern);
      }
    }
    return aligned;
  }

  /** The matrix on the index arrays of a pattern that contains its own. */
  private static Compressed spread(Compressed matrix, Compressed pattern) {
    if (matrix.entries() == pattern.entries()) {
      return new Compressed(matrix.size, pattern.starts, pattern.indices, matrix.re, matrix.im);
    }
    double[] re = new double[pattern.entries()];
    double[] im = matrix.im == null ? null : new double[re.length];
    ShortRanges.forEach(
        matrix.size,
        (first, end) -> {
          for (int i = first; i < end; i++) {
            for (int at = matrix.starts[i], to = pattern.starts[i];
                at < matrix.starts[i + 1];
                to++) {
              if (pattern.indices[to] == matrix.indices[at]) {
                if (im != null) {
                  im[to] = matrix.imaginary(at);
                }
                re[to] = matrix.re[at++];
              }
            }
          }
        });
    return new Compressed(matrix.size, pattern.starts, pattern.indices, re, im);
  }

  private Complex weight(int term, int row, int column) {
    return coefficients.get(term).get(equations[row], column);
  }

  /** The last term that contributes to a block, or -1 if the block is empty. */
  private int lastTerm(int row, int column) {
    int last = coefficients.size() - 1;
    while (last >= 0 && Scalars.isZero(weight(last, row, column))) {
      last--;
    }
    return row == column ? Math.max(0, last) : last;
  }

  private int[] blockColumns(int row) {
    Band band = coefficients.get(0);
    int first = Math.min(row, band.firstColumn(equations[row]));
    int last = Math.max(row, band.lastColumn(equations[row]));
    return IntStream.rangeClosed(first, last).filter(j -> lastTerm(row, j) >= 0).toArray();
  }

  private Compressed rows() {
    int count = Heap.arrayLength(entries, "The CF-matrix");
    Heap.require((real ? 12 : 20) * entries + 4.0 * size * equations.length, "The CF-matrix");
    int order = size * equations.length;
    Compressed result =
        new Compressed(
            order,
            new int[order + 1],
            new int[count],
            new double[count],
            real ? null : new double[count]);
    BlockRow blocks = new BlockRow(!real);
    for (int i = 0; i < equations.length; i++) {
      blocks.load(i);
      for (int row = 0, at = i * size; row < size; row++, at++) {
        result.starts[at + 1] = blocks.append(row, result, result.starts[at]);
      }
    }
    return result;
  }

  /** The room for entries that {@link #writeReal} needs. */
  public double realEntries(boolean realForm) {
    return (realForm ? 4 : 1) * entries + padding;
  }

  /**
   * Writes the sum for MTJ's ILU into arrays that may be longer than needed, and shares them.
   *
   * <p>That ILU reads one entry past a row, and corrupts the next pivot if the row ends at its
   * diagonal and the next one starts at its own. A stored zero left of that pivot prevents it.
   *
   * @param realForm whether to write the matrix that acts on alternating real and imaginary parts;
   *     if not, the sum has to be real
   */
  public Compressed writeReal(boolean realForm, Compressed room) {
    BlockRow blocks = new BlockRow(realForm);
    int stride = realForm ? 2 : 1;
    for (int i = 0; i < equations.length; i++) {
      blocks.load(i);
      int first = stride * i * size;
      ShortRanges.forEach(
          size,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              writeReal(blocks, row, stride, room, first + stride * row);
            }
          });
    }
    int order = stride * size * equations.length;
    return new Compressed(order, room.starts, room.indices, room.re, null);
  }

  private static void writeReal(BlockRow blocks, int row, int stride, Compressed room, int at) {
    int end = room.starts[at];
    if (at > 0 && room.indices[end - 1] == at - 1 && stride * blocks.firstColumn(row) == at) {
      room.indices[end] = at - 1;
      room.re[end++] = 0;
    }
    if (stride == 1) {
      room.starts[at + 1] = blocks.append(row, room, end);
    } else {
      room.starts[at + 1] = blocks.appendRealForm(row, true, room, end);
      room.starts[at + 2] = blocks.appendRealForm(row, false, room, room.starts[at + 1]);
    }
  }

  /** The blocks of one block row, in arrays that serve the next one too. */
  private final class BlockRow {
    private final boolean complex;
    private final List<Vec> values = new ArrayList<>();
    private int[] columns = new int[0];
    private Compressed[] blocks = new Compressed[0];

    BlockRow(boolean complex) {
      this.complex = complex;
    }

    void load(int row) {
      Interruption.check();
      columns = blockColumns(row);
      while (values.size() < columns.length) {
        values.add(Vec.zeros(aligned[aligned.length - 1][0].entries(), complex));
      }
      blocks = new Compressed[columns.length];
      Arrays.setAll(blocks, k -> block(row, columns[k], values.get(k)));
    }

    private Compressed block(int row, int column, Vec sum) {
      Compressed[] terms = aligned[lastTerm(row, column)];
      Combination combination = new Combination();
      for (int t = 0; t < terms.length; t++) {
        Complex weight = weight(t, row, column);
        combination.add(
            weight.getReal(), weight.getImaginary(), Vec.wrap(terms[t].re, terms[t].im));
      }
      ShortRanges.forEach(terms[0].entries(), (from, to) -> combination.writeTo(sum, from, to));
      return new Compressed(size, terms[0].starts, terms[0].indices, sum.re(), sum.im());
    }

    int firstColumn(int row) {
      return columns[0] * size + blocks[0].indices[blocks[0].starts[row]];
    }

    int append(int row, Compressed result, int start) {
      int to = start;
      for (int k = 0; k < blocks.length; k++) {
        Compressed block = blocks[k];
        int offset = columns[k] * size;
        for (int at = block.starts[row], end = block.starts[row + 1]; at < end; at++, to++) {
          result.indices[to] = offset + block.indices[at];
          result.re[to] = block.re[at];
          if (result.im != null) {
            result.im[to] = block.imaginary(at);
          }
        }
      }
      return to;
    }

    /** An entry a + i b becomes [a -b; b a]. */
    int appendRealForm(int row, boolean upper, Compressed result, int start) {
      int to = start;
      for (int k = 0; k < blocks.length; k++) {
        Compressed block = blocks[k];
        for (int at = block.starts[row]; at < block.starts[row + 1]; at++, to += 2) {
          result.indices[to] = 2 * (columns[k] * size + block.indices[at]);
          result.indices[to + 1] = result.indices[to] + 1;
          result.re[to] = upper ? block.re[at] : block.imaginary(at);
          result.re[to + 1] = upper ? -block.imaginary(at) : block.re[at];
        }
      }
      return to;
    }
  }
}
