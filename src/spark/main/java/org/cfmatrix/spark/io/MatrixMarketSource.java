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
import org.apache.spark.storage.StorageLevel;
import org.cfmatrix.market.Header;
import org.cfmatrix.market.Lines;
import org.cfmatrix.market.Role;
import org.cfmatrix.market.Summary;

/** Reads Matrix Market. The driver sees the header and one summary for each split. */
final class MatrixMarketSource implements Source {
  private final Location file;
  private final Role role;
  private final Header header;

  MatrixMarketSource(Location file, Role role) throws IOException {
    this.file = file;
    this.role = role;
    try (Lines lines = new FileLines(file, Split.WHOLE)) {
      header = Header.read(lines, role);
    }
  }

  @Override
  public Location location() {
    return file;
  }

  @Override
  public OptionalLong size() {
    return OptionalLong.of(header.size());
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
    whole.check(file.toString(), header);
    if (whole.mayHoldMirrorImages(header)) {
      MirrorCheck.run(spark, file, header, splits);
    }

    JavaRDD<Row> rows = chunks.flatMap(chunk -> new ChunkRows(chunk, header, role));
    return spark.createDataFrame(rows, ChunkRows.schema(header, role));
  }

  private static Iterator<Summary> summarise(Iterator<Chunk> chunks) {
    Summary summary = new Summary();
    chunks.forEachRemaining(chunk -> summary.then(chunk.summary));
    return Collections.singleton(summary).iterator();
  }
}
