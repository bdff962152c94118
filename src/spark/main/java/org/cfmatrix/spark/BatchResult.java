package org.cfmatrix.spark;

import java.io.Serializable;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.cfmatrix.Columns;
import org.cfmatrix.Result;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.spark.batch.PackedColumns;
import org.jspecify.annotations.Nullable;

/**
 * What became of one item of a batch: the fields of its {@link Result}, or the failure that a local
 * call would have thrown. Immutable. The serialized form may change between releases.
 */
public final class BatchResult implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Null if the item failed. */
  private final @Nullable PackedColumns value;

  /** Null unless the item failed. */
  private final CFMatrixException.@Nullable Kind failure;

  private final double[] logNorms;
  private final boolean converged;
  private final double errorEstimate;
  private final String route;
  private final String message;

  BatchResult(Result result) {
    value = new PackedColumns(result.value());
    failure = null;
    logNorms = result.logNorms();
    converged = result.converged();
    errorEstimate = result.errorEstimate();
    route = result.route();
    message = result.message();
  }

  BatchResult(CFMatrixException cause) {
    value = null;
    failure = cause.kind();
    logNorms = new double[0];
    converged = false;
    errorEstimate = Double.POSITIVE_INFINITY;
    route = "";
    message = String.valueOf(cause.getMessage());
  }

  /**
   * Returns the columns, which are the best found even if they miss the tolerance.
   *
   * @throws CFMatrixException if the item failed, with the kind and the message of the failure
   */
  public Columns value() {
    if (failure != null) {
      throw new CFMatrixException(failure, message);
    }
    return Objects.requireNonNull(value).unpack();
  }

  /**
   * Returns why the item has no value, or nothing if it has one. A missed tolerance is no failure.
   * An exception from the caller's own code counts as {@code INVALID_INPUT}.
   */
  public Optional<CFMatrixException.Kind> failure() {
    return Optional.ofNullable(failure);
  }

  /** Returns whether the item has a value, and every column of it meets the tolerance. */
  public boolean converged() {
    return converged;
  }

  /** Returns why the item failed or missed the tolerance, and what to do; empty if it converged. */
  public String message() {
    return message;
  }

  /** Returns {@link Result#errorEstimate}, or infinity if the item failed. */
  public double errorEstimate() {
    return errorEstimate;
  }

  /** Returns {@link Result#route}, which is empty if the item failed. */
  public String route() {
    return route;
  }

  /** Returns {@link Result#logNorms}, which is empty if the item failed. */
  public double[] logNorms() {
    return logNorms.clone();
  }

  @Override
  public String toString() {
    if (failure != null) {
      return "failed [" + failure.id() + "]: " + message;
    }
    return converged
        ? String.format(Locale.ROOT, "converged by %s, estimated error %.2g", route, errorEstimate)
        : "not converged: " + message;
  }
}
