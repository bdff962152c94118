package org.cfmatrix.bridge;

import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.cfmatrix.Method;
import org.cfmatrix.ProgressListener;
import org.cfmatrix.error.CFMatrixException;
import org.jspecify.annotations.Nullable;

/** One computation on a worker thread, which the host polls, serves and may cancel. */
public final class Job {
  /** The solvers stop within a step. If one takes longer, it ends in the background. */
  private static final int CANCEL_MILLISECONDS = 500;

  private static final ThreadLocal<Job> CURRENT = new ThreadLocal<>();

  // What poll() reports. The wrappers hold the same numbers.
  private static final int RUNNING = 0;
  private static final int NEEDS_PRODUCT = 1;
  private static final int NEEDS_VALUES = 2;
  static final int DONE = 3;

  /** The computation. Its value is a {@link HostResult} or a prepared function. */
  interface Task {
    Object run(ProgressListener listener);
  }

  private final Task task;
  private boolean started;
  private int state = RUNNING;
  private @Nullable Thread worker;

  private boolean cancelled;
  private @Nullable Product product;

  /** The product that the host has in hand. */
  private @Nullable Product handed;

  private @Nullable Object value;
  private @Nullable Throwable failure;
  private @Nullable Method method;
  private int iterations;
  private double residual;

  Job(Task task) {
    this.task = task;
  }

  /**
   * Waits for news, and throws the computation's failure. The first call starts the work, so the
   * host can arrange beforehand to cancel it.
   *
   * @return 0 while running, 1 if the host must serve {@link #product} with A, 2 if with f, 3 when
   *     done
   */
  public synchronized int poll(int milliseconds) throws InterruptedException {

    startAndWait(milliseconds);
    if (failure != null) {
      throw Workers.forHost(failure);
    }
    return state;
  }

  /** Hands the host the product that the solver waits for. */
  public synchronized Product product() {
    Product wanted = Objects.requireNonNull(product);
    handed = wanted;
    product = null;
    state = RUNNING;
    return wanted;
  }

  /**
   * Adds the next elements to the product in hand, and waits for another. If that is of the same
   * kind, the host gets it in hand and its real part at once, which spares most of its calls;
   * otherwise null.
   */
  public synchronized double @Nullable [] exchange(
      @Nullable Object realParts, @Nullable Object imaginaryParts, int milliseconds)
      throws InterruptedException {
    Product served = Objects.requireNonNull(handed);
    served.add(realParts, imaginaryParts);
    awaitAtLeast(NEEDS_PRODUCT, milliseconds);
    return state == NEEDS_PRODUCT && served.isLike(Objects.requireNonNull(product))
        ? product().realPart()
        : null;
  }

  /** Returns the imaginary part of the vector in hand. */
  public synchronized double @Nullable [] imaginaryPart() {
    return Objects.requireNonNull(handed).imaginaryPart();
  }

  /** Returns the value of a job that is done. */
  public synchronized Object value() {
    return Objects.requireNonNull(value);
  }

  /** Returns a line on the latest iteration, or nothing if there was none since the last call. */
  public synchronized String progress() {
    Method latest = method;
    method = null;
    return latest == null
        ? ""
        : String.format(
            Locale.ROOT, "%s: iteration %d, residual %.2e", latest, iterations, residual);
  }

  /** Stops the computation, if it still runs. */
  public synchronized void cancel() throws InterruptedException {
    cancelled = true;
    if (worker != null) {
      worker.interrupt();
      awaitAtLeast(DONE, CANCEL_MILLISECONDS);
    }
  }

  /** Blocks the calling worker until the host of its job has computed a product. */
  static void askHost(Product wanted) {
    ask(wanted, NEEDS_PRODUCT);
  }

  /** The same for the values of f at the entries of the vector. */
  static void askHostForValues(Product wanted) {
    ask(wanted, NEEDS_VALUES);
  }

  private static void ask(Product wanted, int need) {
    Objects.requireNonNull(CURRENT.get(), "Only a job can reach the host.").post(wanted, need);
    try {
      wanted.awaitService();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CFMatrixException(CFMatrixException.Kind.INTERRUPTED, "The call was cancelled.");
    }
  }

  private synchronized void startAndWait(int milliseconds) throws InterruptedException {
    if (!started) {
      started = true;
      Workers.POOL.execute(this::run);
    }
    awaitAtLeast(NEEDS_PRODUCT, milliseconds);
  }

  private synchronized void awaitAtLeast(int wanted, int milliseconds) throws InterruptedException {
    long left = TimeUnit.MILLISECONDS.toNanos(milliseconds);
    long deadline = System.nanoTime() + left;
    while (state < wanted && left > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
      left = deadline - System.nanoTime();
    }
  }

  private void run() {
    Object outcome = null;
    Throwable thrown = null;
    try {
      CURRENT.set(this);
      if (begin()) {
        outcome = task.run(this::record);
      }
    } catch (RuntimeException | Error e) {
      thrown = e;
    } finally {
      CURRENT.remove();
      end(outcome, thrown);
    }
  }

  private synchronized boolean begin() {
    worker = Thread.currentThread();
    return !cancelled;
  }

  private synchronized void end(@Nullable Object outcome, @Nullable Throwable thrown) {
    value = outcome;
    failure = thrown;
    worker = null;
    state = DONE;
    notifyAll();
  }

  private synchronized void post(Product wanted, int need) {
    product = wanted;
    state = need;
    notifyAll();
  }

  private synchronized void record(Method method, int iterations, double residual) {
    this.method = method;
    this.iterations = iterations;
    this.residual = residual;
  }
}
