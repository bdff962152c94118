package org.cfmatrix.spark.io;

import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.market.Role;
import org.jspecify.annotations.Nullable;

/**
 * A and v, with indices that agree. Matrix Market counts from 1, and Parquet holds any labels.
 * Where the formats meet, labels are shifted only if the user has said which label is the first.
 */
public final class Inputs {
  /** The inputs as the solver takes them. */
  public static final class Tables {
    public final Dataset<Row> a;
    public final Dataset<Row> v;

    /** N, if any of the files is Matrix Market. The indices then run from 1 to N. */
    final long size;

    /** What to add to an index to get a Parquet label. */
    final long shift;

    Tables(Dataset<Row> a, Dataset<Row> v, long size, long shift) {
      this.a = a;
      this.v = v;
      this.size = size;
      this.shift = shift;
    }
  }

  private final Source matrix;
  private final Source vector;
  private final @Nullable Integer firstLabel;

  /** Checks what can be checked without a Spark session. The first label is 0, 1 or not given. */
  public Inputs(Location matrix, Location vector, @Nullable Integer firstLabel) {
    this.matrix = Source.open(matrix, Role.MATRIX);
    this.vector = Source.open(vector, Role.VECTOR);
    this.firstLabel = firstLabel;
    OptionalLong n = this.matrix.size();
    OptionalLong length = this.vector.size();
    if (n.isPresent() && length.isPresent() && !n.equals(length)) {
      throw this.vector
          .location()
          .refusal(
              ("has " + length.getAsLong() + " entries, but " + this.matrix.location() + " is ")
                  + (n.getAsLong() + " x " + n.getAsLong() + ". Give a vector of that length."));
    }
  }

  public Tables read(
      SparkSession spark, Output output, Consumer<String> steps, Consumer<String> warnings)
      throws IOException {
    steps.accept("reading " + vector.location());
    Entries v = vector.read(spark, warnings);
    steps.accept("reading " + matrix.location());
    Entries a = matrix.read(spark, warnings);

    OptionalLong stated = matrix.size().isPresent() ? matrix.size() : vector.size();
    if (!stated.isPresent() && output.isParquet()) {
      return new Tables(a.table, v.table, 0, 0);
    }
    long shift = firstLabel == null ? 0 : firstLabel - 1;
    Dataset<Row> fromOneA = fromOne(matrix, a, stated, shift, "row", "column");
    Dataset<Row> fromOneV = fromOne(vector, v, stated, shift, "row");
    long greatest = Math.max(a.greatest, v.greatest);
    if (!stated.isPresent() && greatest < 1 + shift) {
      throw CFMatrixException.invalidInput("The inputs are both empty. Give one of them entries.");
    }
    return new Tables(fromOneA, fromOneV, stated.orElse(greatest - shift), shift);
  }

  private Dataset<Row> fromOne(
      Source source, Entries entries, OptionalLong size, long shift, String... indices) {
    if (source.size().isPresent() || entries.least > entries.greatest) {
      return entries.table;
    }
    Location file = source.location();
    String labels = "has labels from " + entries.least + " to " + entries.greatest;
    long last = size.orElse(Long.MAX_VALUE) + shift;
    if (entries.least == 0 && firstLabel == null) {
      throw file.refusal(labels + ", but Matrix Market counts from 1. Add --first-label 0.");
    }
    if (entries.least < 1 + shift || entries.greatest > last) {
      throw file.refusal(
          (labels + ", but the rows of the Matrix Market file are " + (1 + shift))
              + (size.isPresent() ? " to " + last : " and up")
              + ". Correct the labels or --first-label, or use Parquet for all three files.");
    }
    // Only the label N proves that the labels do not count from 0.
    if (firstLabel == null && size.isPresent() && entries.greatest < last) {
      throw file.refusal(
          (labels + ", which could count the " + last + " rows from 0 or from 1.")
              + " Add --first-label 0 or --first-label 1.");
    }
    Dataset<Row> table = entries.table;
    for (String index : indices) {
      table = table.withColumn(index, col(index).minus(shift));
    }
    return table;
  }
}
