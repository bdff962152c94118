package org.cfmatrix.spark.testing;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.cfmatrix.SquareMatrix;

/**
 * Diffusion with random conductances on a square or cube of any size. A is a Kronecker sum and v a
 * Kronecker product, so exp(t A) v is the product of one short vector for each axis.
 */
public final class Lattice implements Serializable {
  private static final long serialVersionUID = 1;

  public final long size;
  private final int side;

  /** By axis; element i couples i - 1 and i, and is zero at both ends. */
  private final double[][] conductances;

  private final double[][] factors;

  /** Takes the entries of a row. */
  private interface Sink {
    void take(long column, double value);
  }

  public Lattice(int side, int axes) {
    this.side = side;
    size = Math.round(Math.pow(side, axes));
    Random random = new Random(1);
    conductances = new double[axes][];
    factors = new double[axes][];
    for (int axis = 0; axis < axes; axis++) {
      conductances[axis] = random.doubles(side + 1, 0.5, 1.5).toArray();
      conductances[axis][0] = 0;
      conductances[axis][side] = 0;
      factors[axis] = random.doubles(side).toArray();
    }
  }

  public long entries() {
    return size + 2L * factors.length * (size - size / side);
  }

  /** The columns ascend. */
  private void row(long row, Sink sink) {
    double diagonal = 0;
    long stride = size;
    for (double[] axis : conductances) {
      stride /= side;
      int i = (int) (row / stride % side);
      diagonal -= axis[i] + axis[i + 1];
      if (i > 0) {
        sink.take(row - stride, axis[i]);
      }
    }
    sink.take(row, diagonal);
    for (int axis = conductances.length - 1; axis >= 0; axis--, stride *= side) {
      int i = (int) (row / stride % side);
      if (i < side - 1) {
        sink.take(row + stride, conductances[axis][i + 1]);
      }
    }
  }

  private JavaRDD<Long> rows(SparkSession spark) {
    return spark.range(0, size, 1, 2 + (int) (size >> 20)).javaRDD();
  }

  public Dataset<Row> matrix(SparkSession spark) {
    JavaRDD<Row> entries =
        rows(spark)
            .flatMap(
                row -> {
                  List<Row> found = new ArrayList<>();
                  row(row, (column, value) -> found.add(RowFactory.create(row, column, value)));
                  return found.iterator();
                });
    return spark.createDataFrame(
        entries, StructType.fromDDL("row long, column long, value double"));
  }

  public Dataset<Row> vector(SparkSession spark) {
    return spark.createDataFrame(
        rows(spark).map(row -> RowFactory.create(row, vector(row))),
        StructType.fromDDL("row long, value double"));
  }

  public double vector(long row) {
    return product(factors, row);
  }

  public SquareMatrix local() {
    int[] starts = new int[(int) size + 1];
    int[] indices = new int[Math.toIntExact(entries())];
    double[] values = new double[indices.length];
    for (int j = 0; j < size; j++) {
      int end = j + 1;
      starts[end] = starts[j];
      row(
          j,
          (i, value) -> {
            indices[starts[end]] = (int) i;
            values[starts[end]++] = value;
          });
    }
    return SquareMatrix.adoptColumns((int) size, starts, indices, values, null);
  }

  private double product(double[][] byAxis, long row) {
    double product = 1;
    long rest = row;
    for (int axis = byAxis.length - 1; axis >= 0; axis--, rest /= side) {
      product *= byAxis[axis][(int) (rest % side)];
    }
    return product;
  }

  /** The relative error of a result for exp(t A) v, which must have all rows. */
  public double error(Dataset<Row> y, double t) {
    double[][] exact = new double[factors.length][side];
    for (int axis = 0; axis < factors.length; axis++) {
      Sample line = new Sample(side, 0);
      for (int i = 0; i < side; i++) {
        line.v[i] = Sample.real(factors[axis][i]);
        for (int end = 0; end < 2; end++) {
          Complex conductance = Sample.real(conductances[axis][i + end]);
          line.add(i, i, conductance.negate());
          line.add(i, Math.floorMod(i + 2 * end - 1, side), conductance);
        }
      }
      Complex[] moved = line.taylor(Sample.real(t));
      for (int i = 0; i < side; i++) {
        exact[axis][i] = moved[i].getReal();
      }
    }
    double[] sums =
        y.javaRDD()
            .aggregate(
                new double[3],
                (sum, row) -> {
                  double truth = product(exact, row.getLong(0));
                  sum[0] += (row.getDouble(1) - truth) * (row.getDouble(1) - truth);
                  sum[1] += truth * truth;
                  sum[2]++;
                  return sum;
                },
                (a, b) -> new double[] {a[0] + b[0], a[1] + b[1], a[2] + b[2]});
    return sums[2] == size ? Math.sqrt(sums[0] / sums[1]) : Double.POSITIVE_INFINITY;
  }
}
