package org.cfmatrix.bridge;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.runtime.Heap;
import org.jspecify.annotations.Nullable;

/**
 * A matrix that arrives as the output of {@code find}, a few columns at a time. A worker stores one
 * piece while the host extracts the next.
 */
public final class HostMatrix implements MatrixSource {
  /** Pieces that may wait while the worker allocates, which takes as long as many pieces do. */
  private static final int LONGEST_QUEUE = 64;

  /** Spare heap for each waiting piece: several times the size of those that the wrappers send. */
  private static final double BYTES_PER_QUEUED_PIECE = 8 << 20;

  /** For fewer entries, waking a worker for each piece costs the host more than storing it. */
  private static final int FEW_ENTRIES = 1 << 18;

  private final int size;
  private final int entries;
  private final boolean complex;
  private final int queueLimit;
  private final Deque<CompletableFuture<Void>> queue = new ArrayDeque<>();
  private @Nullable CompressedColumns columns;

  /**
   * Checks that the heap can hold the matrix and so many real vectors of its size, which are the
   * rest of the call's input and its result.
   */
  public HostMatrix(double size, double entries, boolean complex, double vectors) {
    this.size = HostArrays.length(size, "rows");
    this.entries = HostArrays.length(entries, "nonzero entries");
    this.complex = complex;
    double bytes =
        entries * (Integer.BYTES + (complex ? 2 : 1) * Double.BYTES)
            + size * (Integer.BYTES + vectors * Double.BYTES);
    Heap.require(bytes, "Holding the matrix, the vectors and the result");
    queueLimit =
        entries < FEW_ENTRIES
            ? 0
            : (int) Math.min(LONGEST_QUEUE, (Heap.available() - bytes) / BYTES_PER_QUEUED_PIECE);
  }

  /**
   * Appends entries, in the order of {@code find}. Indices are one-based, and those of the columns
   * count from {@code columnsBefore}.
   */
  public void add(
      int columnsBefore,
      @Nullable Object rowIndices,
      @Nullable Object columnIndices,
      @Nullable Object real,
      @Nullable Object imaginary) {
    if (queueLimit <= 0) {
      columns().append(columnsBefore, rowIndices, columnIndices, real, imaginary);
      return;
    }
    Runnable store =
        () -> columns().append(columnsBefore, rowIndices, columnIndices, real, imaginary);
    queue.add(
        queue.isEmpty()
            ? CompletableFuture.runAsync(store, Workers.POOL)
            : queue.getLast().thenRunAsync(store, Workers.POOL));
    shortenQueueTo(queueLimit);
  }

  @Override
  public SquareMatrix take() {
    shortenQueueTo(0);
    CompressedColumns complete = columns();
    columns = null;
    return complete.toMatrix();
  }

  private CompressedColumns columns() {
    if (columns == null) {
      columns = new CompressedColumns(size, entries, complex);
    }
    return columns;
  }

  private void shortenQueueTo(int length) {
    try {
      while (queue.size() > length) {
        queue.remove().join();
      }
    } catch (CompletionException e) {
      throw Workers.forHost(e.getCause() == null ? e : e.getCause());
    }
  }
}
