package org.cfmatrix.spark.io;

import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.storage.StorageLevel;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.spark.io.Chunk.Summary;
import org.cfmatrix.spark.io.Header.Symmetry;

/** Reads Matrix Market. The driver sees the header and one summary for each split. */
final class MatrixMarketSource implements Source {
  private final Location file;
  private final Role role;
  private final Header header;

  MatrixMarketSource(Location file, Role role) throws IOException {
    this.file = file;
    this.role = role;
    this.header = Header.read(file, role);
  }

  @Override
  public Location location() {
    return file;
  }

  @Override
  public OptionalLong size() {
    return OptionalLong.of(Math.max(header.rows, header.columns));
  }

  @Override
  public Entries read(SparkSession spark, Consumer<String> warnings) throws IOException {
    return new Entries(table(spark, file, header, role), 1, size().getAsLong());
  }

  /** Static, so that the closures do not capture a source. */
  private static Dataset<Row> table(SparkSession spark, Location file, Header header, Role role)
      throws IOException {
    List<Split> list = Splitter.split(spark, file, header);
    JavaRDD<Split> splits =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(list, list.size());
    // The solver reads the entries more than once, and needs the heap for itself.
    JavaRDD<Chunk> chunks =
        splits.flatMap(s -> Chunk.parse(file, header, s)).persist(StorageLevel.DISK_ONLY());

    Summary whole = new Summary();
    chunks.mapPartitions(MatrixMarketSource::summarise).collect().forEach(whole::then);
    if (whole.fault != null) {
      throw CFMatrixException.invalidInput(whole.fault);
    }
    if (whole.entries < header.entries) {
      throw file.refusal(
          ("ends at line " + whole.lines + " after " + whole.entries + " of the ")
              + (header.entries + " entries that line " + header.lines + " announces.")
              + " Copy it again if it was cut short, or correct that line.");
    }
    if (header.symmetry != Symmetry.GENERAL && whole.below && whole.above) {
      MirrorCheck.run(spark, file, header, splits);
    }

    JavaRDD<InternalRow> rows = chunks.flatMap(chunk -> new ChunkRows(chunk, header, role));
    return spark.internalCreateDataFrame(rows.rdd(), ChunkRows.schema(header, role), false);
  }

  private static Iterator<Summary> summarise(Iterator<Chunk> chunks) {
    Summary summary = new Summary();
    chunks.forEachRemaining(chunk -> summary.then(chunk.summary));
    return Collections.singleton(summary).iterator();
  }
}
