package org.cfmatrix.spark.io;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.codegen.UnsafeRowWriter;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.cfmatrix.spark.io.Header.Field;
import org.cfmatrix.spark.io.Header.Format;
import org.cfmatrix.spark.io.Header.Symmetry;

/** The entries of a chunk and their mirror images, in one reused row, as Spark's own scans do. */
final class ChunkRows implements Iterator<InternalRow> {
  private final Chunk chunk;
  private final Symmetry symmetry;
  private final boolean matrix;
  private final boolean complex;
  private final boolean skipsZeros;
  private final UnsafeRowWriter writer;
  private int k;
  private boolean mirrorIsNext;

  ChunkRows(Chunk chunk, Header header, Role role) {
    this.chunk = chunk;
    symmetry = header.symmetry;
    matrix = role == Role.MATRIX;
    complex = header.field == Field.COMPLEX;
    skipsZeros = matrix && header.format == Format.ARRAY;
    writer = new UnsafeRowWriter(schema(header, role).size());
    writer.resetRowWriter();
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
  public InternalRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    boolean mirror = mirrorIsNext;
    long i = chunk.rows[k];
    long j = chunk.columns[k];
    int field = 0;
    if (matrix) {
      writer.write(field++, mirror ? j : i);
      writer.write(field++, mirror ? i : j);
    } else {
      // One index is 1, whether the vector is a row or a column.
      writer.write(field++, Math.max(i, j));
    }
    writer.write(field++, chunk.real[k] * (mirror ? symmetry.realSign : 1));
    if (complex) {
      writer.write(field, chunk.imaginary[k] * (mirror ? symmetry.imaginarySign : 1));
    }
    mirrorIsNext = !mirror && symmetry != Symmetry.GENERAL && i != j;
    if (!mirrorIsNext) {
      k++;
    }
    return writer.getRow();
  }
}
