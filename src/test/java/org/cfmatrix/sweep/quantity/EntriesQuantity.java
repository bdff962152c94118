package org.cfmatrix.sweep.quantity;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cfmatrix.Result;
import org.cfmatrix.sweep.arithmetic.Entries;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.problem.Call;
import org.cfmatrix.sweep.problem.Case;
import org.cfmatrix.sweep.problem.Reference;
import org.cfmatrix.sweep.problem.Trial;
import org.cfmatrix.sweep.request.Scalar;
import org.cfmatrix.sweep.shape.Oracle;

/** Some entries in each of a few columns of f(A), or in all columns of a smaller matrix. */
public final class EntriesQuantity extends Quantity {
  private static final int ALL_COLUMNS = 130;

  private final Entries pattern = new Entries(problem.matrix.size);

  public EntriesQuantity(Case problem, boolean asHandle) {
    super(problem, asHandle);
    int size = pattern.size;
    for (int j = 0; j < size; j += size <= ALL_COLUMNS ? 1 : size / 2) {
      pattern.add(j, j, Wide.ONE);
      pattern.add(dice.nextInt(size), j, Wide.ONE);
    }
  }

  @Override
  Reference[] trueColumns() {
    if (placement.outsideDomain) {
      return new Reference[0];
    }
    Scalar f = placement.function(placement.times[0], 0);
    Oracle oracle = oracle();
    Map<Integer, WideMatrix[]> columns = new TreeMap<>();
    List<Wide> values = new ArrayList<>();
    List<Wide> noisy = new ArrayList<>();
    double[] sensitivity = {0};
    pattern.forEach(
        (i, j, any) -> {
          WideMatrix[] column =
              columns.computeIfAbsent(
                  j,
                  key -> {
                    Oracle.Action action =
                        oracle.act(
                            f, WideMatrix.vector(pattern.size, k -> k == j ? Wide.ONE : Wide.ZERO));
                    sensitivity[0] = Math.hypot(sensitivity[0], action.sensitivity(dice));
                    return new WideMatrix[] {action.value(), action.noisyValue(dice)};
                  });
          values.add(column[0].get(i));
          noisy.add(column[1].get(i));
        });
    return new Reference[] {
      new Reference(
          WideMatrix.vector(values.size(), values::get),
          WideMatrix.vector(noisy.size(), noisy::get),
          sensitivity[0],
          f.exponent)
    };
  }

  @Override
  void complete(Trial trial) {
    trial.call = "entries";
  }

  @Override
  public Result solve() {
    return operator(Call.options(problem)).entries(new Call.Stored(pattern, false).explicit());
  }

  @Override
  public String toString() {
    return "entries";
  }
}
