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

/**
 * Refuses a file that declares a symmetry and lists both (i, j) and (j, i). Its author may mean one
 * entry or the sum of two, and readers differ.
 */
final class MirrorCheck {
  private MirrorCheck() {}

  /** This takes a shuffle, so it is for files known to have entries in both triangles. */
  static void run(SparkSession spark, Location file, Header header, JavaRDD<Split> splits) {
    JavaRDD<Row> places = splits.flatMap(split -> new Places(new EntryParser(file, header, split)));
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
    String lower = "(" + pair.getLong(0) + ", " + pair.getLong(1) + ")";
    String upper = "(" + pair.getLong(1) + ", " + pair.getLong(0) + ")";
    long below = pair.getLong(2);
    long above = pair.getLong(3);
    long line = Math.max(below, above);
    String problem =
        ("entry " + (below > above ? lower : upper))
            + (" mirrors entry " + (below > above ? upper : lower))
            + (" on line " + Math.min(below, above) + ", so under '")
            + (Header.spelling(header.symmetry) + "' it would count twice.")
            + " Write 'general' in the header if the file lists the whole matrix,"
            + " or keep one of each pair.";
    Split holder =
        splits.filter(s -> s.linesBefore < line).reduce((s, t) -> s.start > t.start ? s : t);
    throw CFMatrixException.invalidInput(
        Tasks.runOne(spark, () -> fault(file, holder, line, problem)));
  }

  private static String fault(Location file, Split split, long line, String problem)
      throws IOException {
    try (Lines lines = Lines.of(file, split)) {
      boolean more = true;
      while (more && lines.number() < line) {
        more = lines.next();
      }
      return lines.fault(file, problem);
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
