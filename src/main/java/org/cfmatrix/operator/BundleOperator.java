package org.cfmatrix.operator;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.sparse.BundleProducts;

/**
 * The Kronecker product of A and an identity: A on a bundle of columns, taken as one long vector. A
 * Krylov method on it is the global one of Jbilou, Messaoudi and Sadok, "Global FOM and GMRES
 * algorithms for matrix equations", 1999, and reads A once for all columns.
 */
public final class BundleOperator extends ForwardingOperator<SparseMatrix> {
  public static final int WIDTH = BundleProducts.WIDTH;

  public BundleOperator(SparseMatrix a) {
    super(a);
  }

  /** Sets at most {@link #WIDTH} columns side by side, each times its factor. */
  public Vec join(List<Vec> columns, double[] factors, Threads threads) {
    Vec bundle = Vec.zeros(size(), !isReal() || columns.stream().anyMatch(Vec::isComplex));
    threads.forEach(
        a.size(),
        (from, to) -> {
          for (int k = 0; k < columns.size(); k++) {
            for (int p = 0; p < columns.get(k).partCount(); p++) {
              double[] source = columns.get(k).part(p);
              double[] target = bundle.part(p);
              for (int i = from; i < to; i++) {
                target[WIDTH * i + k] = factors[k] * source[i];
              }
            }
          }
        });
    return bundle;
  }

  /** Undoes {@link #join}. */
  public List<Vec> split(Vec bundle, double[] factors, Threads threads) {
    List<Vec> columns = new ArrayList<>();
    while (columns.size() < factors.length) {
      columns.add(Vec.zeros(a.size(), bundle.isComplex()));
    }
    threads.forEach(
        a.size(),
        (from, to) -> {
          for (int k = 0; k < factors.length; k++) {
            for (int p = 0; p < bundle.partCount(); p++) {
              double[] source = bundle.part(p);
              double[] target = columns.get(k).part(p);
              for (int i = from; i < to; i++) {
                target[i] = source[WIDTH * i + k] / factors[k];
              }
            }
          }
        });
    return columns;
  }

  @Override
  public int size() {
    return WIDTH * a.size();
  }

  @Override
  public void multiply(Vec x, Vec y, Work work) {
    multiply(x, y, work, 0, (from, to, sums) -> {});
  }

  @Override
  public double[] multiply(Vec x, Vec y, Work work, int sums, Threads.Reduction then) {
    work.countProducts(WIDTH);
    work.spend(x.partCount() * cost());
    return work.threads.reduce(
        size(),
        sums,
        (from, to, partial) -> {
          BundleProducts.multiply(a.rows, x, y, from / WIDTH, to / WIDTH);
          then.run(from, to, partial);
        });
  }

  @Override
  public double magnitudeOn(Vec x) {
    return 0;
  }

  /** The bundle costs about as much as half its columns would. */
  @Override
  public double cost() {
    return WIDTH / 2.0 * a.cost();
  }
}
