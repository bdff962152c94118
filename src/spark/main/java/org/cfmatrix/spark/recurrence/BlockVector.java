package org.cfmatrix.spark.recurrence;

import java.util.Collections;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spark.matrix.BlockMatrix;
import org.cfmatrix.spark.matrix.Slice;
import org.cfmatrix.spark.matrix.Storage;

/** A vector on the executors, as one of those in some slices. The driver knows its norm. */
public final class BlockVector {
  /** The kept RDD that the vector comes from. */
  public final JavaRDD<?> source;

  public final double norm;
  public final boolean complex;
  private final JavaRDD<Slice> slices;
  private final int index;

  public BlockVector(
      JavaRDD<?> source, JavaRDD<Slice> slices, int index, double norm, boolean complex) {
    this.source = source;
    this.slices = slices;
    this.index = index;
    this.norm = norm;
    this.complex = complex;
  }

  /** Returns v over 2 to the exponent, complex if A is, and runs a job for its norm. */
  public static BlockVector start(BlockMatrix matrix, int exponent) {
    boolean complex = matrix.complexMatrix || matrix.complexVector;
    JavaRDD<Slice> slices =
        matrix.blocks.map(
            block -> {
              Vec v = block.vector();
              v.scaleByPowerOfTwo(-exponent);
              return new Slice(Collections.singletonList(v.as(complex)), v.norm());
            });
    return new BlockVector(matrix.blocks, slices, 0, normOf(slices), complex);
  }

  /** The function takes a block's own rows, and must not change them. */
  public <T> JavaRDD<T> map(Function<Vec, T> function) {
    int place = index;
    return slices.map(slice -> function.call(slice.vector(place)));
  }

  /** A multiple, which is computed where it is used. Times 0 it is 0, even if it was not finite. */
  public BlockVector times(Complex factor) {
    return times(factor, complex || factor.getImaginary() != 0);
  }

  public BlockVector complex() {
    return times(Complex.ONE, true);
  }

  private BlockVector times(Complex factor, boolean complexProduct) {
    JavaRDD<Slice> products =
        map(
            x -> {
              Vec y = Vec.zeros(x.size(), complexProduct);
              y.add(factor.getReal(), factor.getImaginary(), x);
              return new Slice(Collections.singletonList(y));
            });
    return new BlockVector(
        source, products, 0, Scalars.isZero(factor) ? 0 : factor.abs() * norm, complexProduct);
  }

  /** The vector apart from its lineage. Runs a job. */
  public BlockVector saved(Storage storage) {
    JavaRDD<Slice> copy = storage.checkpoint(map(x -> new Slice(Collections.singletonList(x))));
    copy.count();
    return new BlockVector(copy, copy, 0, norm, complex);
  }

  /** Each entry times its factor, apart from its lineage. Runs a job. */
  public BlockVector scaled(JavaRDD<double[]> factors, Storage storage) {
    JavaRDD<Vec> scaled = map(x -> x).zip(factors).map(p -> Balancing.scaled(p._1(), p._2()));
    JavaRDD<Slice> products =
        storage.checkpoint(scaled.map(y -> new Slice(Collections.singletonList(y), y.norm())));
    return new BlockVector(products, products, 0, normOf(products), complex);
  }

  /** For slices whose first sum is their norm. */
  private static double normOf(JavaRDD<Slice> slices) {
    return slices.map(slice -> slice.sums[0]).collect().stream().reduce(0.0, Scalars::abs);
  }

  /** The norm of this vector minus a multiple of the other, in one job. */
  public double distance(double factor, BlockVector other) {
    int own = index;
    int theirs = other.index;
    return slices
        .zip(other.slices)
        .map(
            pair -> {
              Vec y = pair._2().vector(theirs);
              Vec x = pair._1().vector(own);
              Vec difference = x.as(x.isComplex() || y.isComplex()).copy();
              difference.add(-factor, 0, y);
              return difference.norm();
            })
        .collect()
        .stream()
        .reduce(0.0, Scalars::abs);
  }
}
