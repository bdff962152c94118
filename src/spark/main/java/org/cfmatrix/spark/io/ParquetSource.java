package org.cfmatrix.spark.io;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkException;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.cfmatrix.market.Role;

/** Reads a Parquet file, or a folder of them. Indices may be doubles, as MATLAB's are. */
final class ParquetSource implements Source {
  private static final List<String> INDICES = Arrays.asList("row", "column");
  private static final List<String> VALUES = Arrays.asList("value", "imaginary");

  private final Location file;
  private final Role role;

  ParquetSource(Location file, Role role) {
    this.file = file;
    this.role = role;
  }

  @Override
  public Location location() {
    return file;
  }

  @Override
  public OptionalLong size() {
    return OptionalLong.empty();
  }

  @Override
  public Entries read(SparkSession spark, Consumer<String> warnings) {
    Dataset<Row> table = load(spark);
    List<String> names = knownColumns(table, warnings);
    boolean hasColumn = names.contains("column");
    List<String> faults = new ArrayList<>();
    List<Column> kept = new ArrayList<>();
    for (String name : names) {
      boolean index = INDICES.contains(name);
      String sound = index ? isLabel(table, name) : "abs(double(`" + name + "`)) < double('inf')";
      faults.add("not coalesce(" + sound + ", false)");
      if (role == Role.MATRIX || !name.equals("column")) {
        kept.add(col(name).cast(index ? "long" : "double").as(name));
      }
    }
    String bad = String.join(" or ", faults);
    String row = "try_cast(`row` as long)";
    String column = hasColumn ? "try_cast(`column` as long)" : "1L";
    Row survey =
        table
            .selectExpr(
                "count_if(" + bad + ")",
                "min(" + row + ")",
                "max(" + row + ")",
                "min(" + column + ")",
                "max(" + column + ")")
            .first();
    if (survey.getLong(0) > 0) {
      Row example = table.where(expr(bad)).select(columns(names)).first();
      throw file.refusal(
          "has entries with a null, a value that is not finite or an index that is no exact integer: "
              + (survey.getLong(0) + " in all, such as " + names + " = ")
              + (example.mkString("[", ", ", "]")
                  + ". Correct or remove them, and write large indices as 64-bit integers."));
    }

    Dataset<Row> entries = table.select(kept.toArray(new Column[0]));
    if (survey.isNullAt(1)) {
      return new Entries(entries, Long.MAX_VALUE, Long.MIN_VALUE);
    }
    if (role == Role.MATRIX) {
      return new Entries(
          entries,
          Math.min(survey.getLong(1), survey.getLong(3)),
          Math.max(survey.getLong(2), survey.getLong(4)));
    }
    if (survey.getLong(3) != survey.getLong(4)) {
      throw file.refusal("holds several vectors, told apart by 'column'. Keep one of them.");
    }
    return new Entries(entries, survey.getLong(1), survey.getLong(2));
  }

  /** SQL that tests an index. Beyond 2^24 or 2^53, a float or double may be a rounded label. */
  private static String isLabel(Dataset<Row> table, String name) {
    String whole = "try_cast(`" + name + "` as long) = `" + name + "`";
    DataType type = table.select(name).schema().fields()[0].dataType();
    if (type instanceof FloatType || type instanceof DoubleType) {
      return whole + " and abs(`" + name + "`) < " + (1L << (type instanceof FloatType ? 24 : 53));
    }
    return whole;
  }

  private static Column[] columns(List<String> names) {
    return names.stream().map(name -> col(name)).toArray(Column[]::new);
  }

  private Dataset<Row> load(SparkSession spark) {
    // Spark takes a path for a pattern.
    String literal = file.path().toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
    try {
      // Without merging, a column that only some files have could be lost.
      return spark.read().option("mergeSchema", true).parquet(literal);
    } catch (Exception e) {
      // Scala throws these checked exceptions without declaring them.
      if (e instanceof AnalysisException || e instanceof SparkException) {
        if (file.path().getName().matches("[_.].*|.*:.*")) {
          throw file.refusal(
              "cannot be read by Spark. Give it a name with no colon, and no _ or . at its start.");
        }
        throw file.refusal(
            "cannot be read as Parquet. Name a whole Parquet file, a folder of nothing else,"
                + " or a Matrix Market file: "
                + ExceptionUtils.getRootCauseMessage(e).split("\n", -1)[0]);
      }
      throw e;
    }
  }

  private List<String> knownColumns(Dataset<Row> table, Consumer<String> warnings) {
    List<String> known = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (StructField field : table.schema().fields()) {
      String name = field.name().toLowerCase(Locale.ROOT);
      if (!INDICES.contains(name) && !VALUES.contains(name)) {
        others.add(field.name());
      } else if (field.dataType() instanceof NumericType) {
        known.add(name);
      } else {
        throw file.refusal(
            ("has a column '" + field.name() + "' of type " + field.dataType().simpleString())
                + ". Write it as numbers.");
      }
    }
    List<String> needed =
        role == Role.MATRIX
            ? Arrays.asList("row", "column", "value")
            : Arrays.asList("row", "value");
    if (!known.containsAll(needed)) {
      throw file.refusal(
          ("has the columns " + Arrays.toString(table.columns()) + ". Give the " + role)
              + (" the columns " + needed + ", and 'imaginary' if it is complex."));
    }
    if (!others.isEmpty()) {
      warnings.accept("ignoring the columns " + others + " of " + file);
    }
    return known;
  }
}
