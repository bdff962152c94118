package org.cfmatrix.spark.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.market.EntryParser;
import org.cfmatrix.market.Header;
import org.cfmatrix.market.Lines;

/** Refuses a file that declares a symmetry and lists both (i, j) and (j, i). */
final class MirrorCheck {
  private MirrorCheck() {}

  /** This takes a shuffle, so it is for files known to have entries in both triangles. */
  static void run(SparkSession spark, Location file, Header header, JavaRDD<Split> splits) {
    JavaRDD<Row> places = splits.flatMap(split -> new Places(split.parser(file, header)));
    List<Row> first =
        spark
            .createDataFrame(places, StructType.fromDDL("i long, j long, line long"))
            .selectExpr("greatest(i, j) as high", "least(i, j) as low", "*")
            .groupBy("high", "low")
            .agg(
                functions.expr("min(if(i > j, line, null)) as below"),
                functions.expr("min(if(i < j, line, null)) as above"))
            .where("below is not null and above is not null")
            .orderBy(functions.greatest("below", "above"))
            .takeAsList(1);
    if (first.isEmpty()) {
      return;
    }
    Row pair = first.get(0);
    long below = pair.getLong(2);
    long above = pair.getLong(3);
    long line = Math.max(below, above);
    long row = pair.getLong(below > above ? 0 : 1);
    long column = pair.getLong(below > above ? 1 : 0);
    String problem = header.mirrorImage(row, column, Math.min(below, above));
    Split holder =
        splits.filter(s -> s.linesBefore < line).reduce((s, t) -> s.start > t.start ? s : t);
    throw CFMatrixException.invalidInput(
        Tasks.runOne(spark, () -> fault(file, holder, line, problem)));
  }

  private static String fault(Location file, Split split, long line, String problem)
      throws IOException {
    try (Lines lines = new FileLines(file, split)) {
      lines.skipTo(line);
      return lines.fault(problem);
    }
  }

  private static final class Places implements Iterator<Row> {
    private final EntryParser parser;
    private boolean more;

    Places(EntryParser parser) throws IOException {
      this.parser = parser;
      more = parser.next();
    }

    @Override
    public boolean hasNext() {
      return more;
    }

    @Override
    public Row next() {
      if (!more) {
        throw new NoSuchElementException();
      }
      Row place = RowFactory.create(parser.row, parser.column, parser.line());
      try {
        more = parser.next();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return place;
    }
  }
}
