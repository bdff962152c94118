package org.cfmatrix.spark.batch;

import java.io.Serializable;
import java.util.Objects;
import java.util.function.Supplier;
import org.cfmatrix.Columns;
import org.cfmatrix.SquareMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The value that a batch broadcasts. Spark gives all tasks of an executor the same instance, so the
 * preparation is kept in it, and becomes garbage when Spark drops the broadcast.
 *
 * <p>It holds no lambdas, since Kryo cannot write them all; they travel in the task's closure.
 */
final class Payload implements Serializable {
  private static final long serialVersionUID = 1L;

  private final @Nullable PackedMatrix a;
  private final @Nullable PackedColumns v;
  private transient @Nullable Object prepared;

  Payload(@Nullable SquareMatrix a, @Nullable Columns v) {
    this.a = a == null ? null : new PackedMatrix(a);
    this.v = v == null ? null : new PackedColumns(v);
  }

  SquareMatrix matrix() {
    return Objects.requireNonNull(a).unpack();
  }

  Columns columns() {
    return Objects.requireNonNull(v).unpack();
  }

  /** Runs the preparation unless it has succeeded before. A payload serves only one. */
  @SuppressWarnings("unchecked")
  synchronized <T> T once(Supplier<T> preparation) {
    if (prepared == null) {
      prepared = preparation.get();
    }
    return (T) prepared;
  }
}
