package org.cfmatrix.spark.io;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The checked entries of an input, and the range of its indices. */
final class Entries {
  final Dataset<Row> table;

  /** The least exceeds the greatest if a Parquet input is empty. */
  final long least;

  final long greatest;

  Entries(Dataset<Row> table, long least, long greatest) {
    this.table = table;
    this.least = least;
    this.greatest = greatest;
  }
}
