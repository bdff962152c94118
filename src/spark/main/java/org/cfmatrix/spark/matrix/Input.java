package org.cfmatrix.spark.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Checks;

/** Reads the caller's datasets into batches of {@link Entries}. */
final class Input implements Iterator<Entries> {
  /** A batch is scattered as a whole, so each of a thousand blocks still gets a fair piece. */
  private static final int BATCH = 1 << 17;

  private final Iterator<InternalRow> rows;
  private final boolean ofVector;
  private final boolean complex;

  private Input(Iterator<InternalRow> rows, boolean ofVector, boolean complex) {
    this.rows = rows;
    this.ofVector = ofVector;
    this.complex = complex;
  }

  /** Checks the columns at once; a bad value shows as the fault of its batch. */
  static JavaRDD<Entries> read(Dataset<Row> dataset, boolean ofVector) {
    String name = ofVector ? "v" : "A";
    StructType schema = Checks.present(dataset, name).schema();
    List<Column> columns = new ArrayList<>();
    columns.add(index(field(schema, name, "row")));
    // Spark 4's optimiser fails on a union from which two columns of one name are selected.
    columns.add(index(field(schema, name, ofVector ? "row" : "column")).as("column"));
    columns.add(column(field(schema, name, "value")).cast(DataTypes.DoubleType));
    boolean complex = Arrays.stream(schema.fieldNames()).anyMatch("imaginary"::equalsIgnoreCase);
    if (complex) {
      columns.add(column(field(schema, name, "imaginary")).cast(DataTypes.DoubleType));
    }
    if (ofVector && Arrays.stream(schema.fieldNames()).anyMatch("column"::equalsIgnoreCase)) {
      throw CFMatrixException.invalidInput(
          "v has a column named 'column', as a matrix does. Pass one vector, without that column.");
    }
    // Spark's internal rows spare an object for each number.
    return dataset
        .select(columns.toArray(new Column[0]))
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(part -> new Input(part, ofVector, complex));
  }

  private static StructField field(StructType schema, String dataset, String name) {
    List<StructField> fields = new ArrayList<>(Arrays.asList(schema.fields()));
    fields.removeIf(field -> !field.name().equalsIgnoreCase(name));
    if (fields.size() != 1) {
      throw CFMatrixException.invalidInput(
          String.format(
              "%s has the columns %s, and needs exactly one named '%s'. Rename them, as with toDF.",
              dataset, Arrays.toString(schema.fieldNames()), name));
    }
    StructField field = fields.get(0);
    if (!(field.dataType() instanceof NumericType)) {
      throw CFMatrixException.invalidInput(
          String.format(
              "The column '%s' of %s holds %s. Cast it to a numeric type.",
              name, dataset, field.dataType().simpleString()));
    }
    return field;
  }

  private static Column column(StructField field) {
    return functions.col(field.name());
  }

  /** MATLAB writes indices as doubles. One that is not certainly whole becomes null. */
  private static Column index(StructField field) {
    Column given = column(field);
    DataType type = field.dataType();
    if (type instanceof IntegralType) {
      return given.cast(DataTypes.LongType);
    }
    long largest =
        type instanceof DecimalType ? Long.MAX_VALUE : 1L << (type instanceof FloatType ? 24 : 53);
    Column whole = given.between(-largest, largest).and(given.mod(1).equalTo(0));
    return functions.when(whole, given.cast(DataTypes.LongType));
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public Entries next() {
    Entries batch = new Entries(ofVector, BATCH, complex);
    while (batch.size < BATCH && rows.hasNext()) {
      InternalRow row = rows.next();
      boolean placed = !row.isNullAt(0) && !row.isNullAt(1);
      double re = row.isNullAt(2) ? Double.NaN : row.getDouble(2);
      double im = !complex ? 0 : row.isNullAt(3) ? Double.NaN : row.getDouble(3);
      if (placed && Double.isFinite(re) && Double.isFinite(im)) {
        batch.add(row.getLong(0), row.getLong(1), re, im);
      } else if (batch.fault == null) {
        batch.fault = placed ? badValue(row, Double.isFinite(re) ? 3 : 2) : badIndex();
      }
    }
    return batch;
  }

  private String badIndex() {
    return (ofVector ? "v" : "A")
        + " has an index that is null or not a whole number. Give each entry 64-bit integers.";
  }

  private String badValue(InternalRow row, int field) {
    String entry = ofVector ? "v(" + row.getLong(0) : "A(" + row.getLong(0) + "," + row.getLong(1);
    return row.isNullAt(field)
        ? entry + ") is null. Replace it by a finite value."
        : String.valueOf(Checks.notFinite(entry + ")", row.getDouble(field)).getMessage());
  }
}
