package org.cfmatrix.spark.io;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.cfmatrix.market.Header;
import org.cfmatrix.market.Header.Field;
import org.cfmatrix.market.Header.Symmetry;
import org.cfmatrix.market.Role;

/** The entries of a chunk and their mirror images. */
final class ChunkRows implements Iterator<Row> {
  private final Chunk chunk;
  private final Symmetry symmetry;
  private final boolean matrix;
  private final boolean complex;
  private final boolean skipsZeros;
  private final int width;
  private int k;
  private boolean mirrorIsNext;

  ChunkRows(Chunk chunk, Header header, Role role) {
    this.chunk = chunk;
    symmetry = header.symmetry;
    matrix = role == Role.MATRIX;
    complex = header.field == Field.COMPLEX;
    skipsZeros = matrix && header.isArray();
    width = schema(header, role).size();
  }

  static StructType schema(Header header, Role role) {
    StructType schema = new StructType().add("row", DataTypes.LongType, false);
    if (role == Role.MATRIX) {
      schema = schema.add("column", DataTypes.LongType, false);
    }
    schema = schema.add("value", DataTypes.DoubleType, false);
    return header.field == Field.COMPLEX
        ? schema.add("imaginary", DataTypes.DoubleType, false)
        : schema;
  }

  @Override
  public boolean hasNext() {
    while (skipsZeros
        && k < chunk.rows.length
        && chunk.real[k] == 0
        && (!complex || chunk.imaginary[k] == 0)) {
      k++;
    }
    return k < chunk.rows.length;
  }

  @Override
  public Row next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    boolean mirror = mirrorIsNext;
    long i = chunk.rows[k];
    long j = chunk.columns[k];
    Object[] fields = new Object[width];
    int field = 0;
    if (matrix) {
      fields[field++] = mirror ? j : i;
      fields[field++] = mirror ? i : j;
    } else {
      // One index is 1, whether the vector is a row or a column.
      fields[field++] = Math.max(i, j);
    }
    fields[field++] = chunk.real[k] * (mirror ? symmetry.realSign : 1);
    if (complex) {
      fields[field] = chunk.imaginary[k] * (mirror ? symmetry.imaginarySign : 1);
    }
    mirrorIsNext = !mirror && symmetry != Symmetry.GENERAL && i != j;
    if (!mirrorIsNext) {
      k++;
    }
    return RowFactory.create(fields);
  }
}
