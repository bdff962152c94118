package org.cfmatrix.spark.batch;

import java.io.Serializable;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.broadcast.Broadcast;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixAccess;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.error.CFMatrixException.Kind;
import org.cfmatrix.runtime.Checks;
import org.jspecify.annotations.Nullable;

/**
 * The call f(A)v with one argument left open, to be made from each item's value of type P. The
 * factories check the other arguments on the driver.
 */
public final class Batch<P> {
  /** Makes, once on each executor, the function that solves for an item. */
  @FunctionalInterface
  private interface Preparation<P> extends Serializable {
    Function<P, Result> prepare(Payload payload, Options options);
  }

  /** The A of all items: stored on the driver, or made on each executor. */
  public static final class Matrix {
    private final @Nullable SquareMatrix stored;
    private final @Nullable Function0<SquareMatrix> maker;

    public Matrix(SquareMatrix a) {
      stored = Checks.present(a, "A");
      maker = null;
    }

    public Matrix(Function0<SquareMatrix> a) {
      Arguments.requireSerializable(a, "A");
      stored = null;
      maker = a;
    }
  }

  private final Payload payload;
  private final Function0<Options> options;
  private final Preparation<P> preparation;

  private Batch(Payload payload, Function0<Options> options, Preparation<P> preparation) {
    this.payload = payload;
    this.options = options;
    this.preparation = preparation;
  }

  public static <P> Batch<P> ofVectors(
      Matrix a, Function<P, Columns> v, Function0<MatrixFunction> fn, Function0<Options> options) {
    Payload payload = new Payload(a.stored, null);
    Arguments.requireSerializable(v, "v");
    requireCompatible(a.stored, checked(fn, "fn"), checked(options, "options"));
    Function0<SquareMatrix> maker = a.maker;
    return new Batch<>(
        payload,
        options,
        (shipped, own) -> {
          PreparedFunction f =
              CFMatrixFunction.prepare(matrix(shipped, maker), Arguments.call(fn::call, "fn"), own);
          return value -> f.solve(Arguments.call(() -> v.call(value), "v"));
        });
  }

  public static <P> Batch<P> ofMatrices(
      Function<P, SquareMatrix> a,
      Columns v,
      Function0<MatrixFunction> fn,
      Function0<Options> options) {
    Arguments.requireSerializable(a, "A");
    Payload payload = new Payload(null, Checks.present(v, "v"));
    checked(fn, "fn");
    checked(options, "options");
    return new Batch<>(
        payload,
        options,
        (shipped, own) -> {
          Columns columns = shipped.columns();
          MatrixFunction f = Arguments.call(fn::call, "fn");
          return value ->
              CFMatrixFunction.solve(Arguments.call(() -> a.call(value), "A"), columns, f, own);
        });
  }

  public static <P> Batch<P> ofFunctions(
      Matrix a, Columns v, Function<P, MatrixFunction> fn, Function0<Options> options) {
    Payload payload = new Payload(a.stored, Checks.present(v, "v"));
    if (a.stored != null) {
      MatrixAccess.requireRows(v, a.stored.size());
    }
    Arguments.requireSerializable(fn, "fn");
    // No function leaves more methods open than exp does.
    requireCompatible(a.stored, MatrixFunction.named("exp"), checked(options, "options"));
    Function0<SquareMatrix> maker = a.maker;
    return new Batch<>(
        payload,
        options,
        (shipped, own) -> {
          SquareMatrix matrix = matrix(shipped, maker);
          Columns columns = shipped.columns();
          MatrixAccess.requireRows(columns, matrix.size());
          return value ->
              CFMatrixFunction.solve(
                  matrix, columns, Arguments.call(() -> fn.call(value), "fn"), own);
        });
  }

  private static <T> T checked(Function0<T> lambda, String name) {
    Arguments.requireSerializable(lambda, name);
    return Arguments.call(lambda::call, name);
  }

  /** Throws if the options do not suit A, as with a singular Mass. */
  private static void requireCompatible(
      @Nullable SquareMatrix a, MatrixFunction fn, Options options) {
    try {
      if (a != null) {
        CFMatrixFunction.prepare(a, fn, options);
      }
    } catch (CFMatrixException e) {
      // The executors may have more memory than the driver.
      if (e.kind() != Kind.OUT_OF_MEMORY) {
        throw e;
      }
    }
  }

  private static SquareMatrix matrix(Payload payload, @Nullable Function0<SquareMatrix> maker) {
    return maker == null ? payload.matrix() : Arguments.call(maker::call, "A");
  }

  /** Broadcasts the common arguments, and maps each item to the record of its result or failure. */
  public <K, R> JavaPairRDD<K, R> map(
      JavaPairRDD<K, P> items, Function<Result, R> solved, Function<CFMatrixException, R> failed) {
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(Checks.present(items, "items").context());
    return items.mapValues(
        new Task<>(context.broadcast(payload), options, preparation, solved, failed));
  }

  /** Spark gives each task its own copy. */
  private static final class Task<P, R> implements Function<P, R> {
    private static final long serialVersionUID = 1L;

    private final Broadcast<Payload> broadcast;
    private final Function0<Options> options;
    private final Preparation<P> preparation;
    private final Function<Result, R> solved;
    private final Function<CFMatrixException, R> failed;

    /** Held here too, because Spark may move the broadcast to disk in mid-task. */
    private transient @Nullable Function<P, Result> solver;

    Task(
        Broadcast<Payload> broadcast,
        Function0<Options> options,
        Preparation<P> preparation,
        Function<Result, R> solved,
        Function<CFMatrixException, R> failed) {
      this.broadcast = broadcast;
      this.options = options;
      this.preparation = preparation;
      this.solved = solved;
      this.failed = failed;
    }

    @Override
    public R call(P value) throws Exception {
      // A failure to prepare is no item's fault, so it fails the task, which Spark tries again.
      Function<P, Result> prepared = solver();
      try {
        return solved.call(
            Items.solve(() -> prepared.call(Checks.present(value, "The item's value"))));
      } catch (CFMatrixException e) {
        if (e.kind() == Kind.INTERRUPTED) {
          throw e;
        }
        return failed.call(e);
      }
    }

    private Function<P, Result> solver() {
      if (solver == null) {
        Payload shipped = broadcast.value();
        solver = shipped.once(() -> Items.withinHeap(() -> prepare(shipped)));
      }
      return solver;
    }

    private Function<P, Result> prepare(Payload shipped) {
      Options given = Arguments.call(options::call, "options");
      return preparation.prepare(shipped, Items.forTasks(given, TaskContext.get().cpus()));
    }
  }
}
