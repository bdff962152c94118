package org.cfmatrix.spark.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The place of the result. It is written into a hidden folder beside that place and then renamed,
 * so that the place holds the old output or the whole new one. On an object store a rename is a
 * series of copies, so a failed one has to be undone.
 */
public final class Output implements Closeable {
  /** After Spark has stopped its tasks, and before Hadoop closes its file systems. */
  private static final int HOOK_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 1;

  private final Location target;
  private final boolean overwrite;
  private final Location staging;
  private final Runnable hook = this::discard;

  private Output(Location target, boolean overwrite) {
    this.target = target;
    this.overwrite = overwrite;
    this.staging = target.parent().child(".cfmatrix-" + UUID.randomUUID());
  }

  /** Refuses now whatever would be refused at the end. */
  public static Output reserve(Location target, boolean overwrite, Location... inputs)
      throws IOException {
    if (!name(target).matches("(?s).*\\.(mtx|mtx\\.gz|parquet)") || target.path().isRoot()) {
      throw target.refusal("names no format. End the output in .mtx, .mtx.gz or .parquet.");
    }
    for (Location input : inputs) {
      if (target.isWithin(input) || input.isWithin(target)) {
        throw target.refusal("would change the input " + input + ". Name another output.");
      }
    }
    if (!target.parent().isFolder()) {
      throw target.refusal("is in a folder that does not exist. Create " + target.parent() + ".");
    }
    Output output = new Output(target, overwrite);
    output.checkVacant();
    output.createStaging();
    return output;
  }

  private static String name(Location target) {
    return target.toString().toLowerCase(Locale.ROOT).replaceFirst("/+$", "");
  }

  boolean isParquet() {
    return name(target).endsWith(".parquet");
  }

  private void checkVacant() throws IOException {
    if (target.isFolder()) {
      FileStatus[] files = target.fileSystem().listStatus(target.path());
      if (files.length > 0 && !ParquetWriter.wrote(files)) {
        throw target.refusal(
            "is a folder with files that this command did not write. Name another output.");
      }
    }
    if (target.exists() && !overwrite) {
      throw target.refusal("exists. Name another output, or add --overwrite.");
    }
  }

  private void createStaging() {
    ShutdownHookManager.get().addShutdownHook(hook, HOOK_PRIORITY);
    try {
      if (!staging.fileSystem().mkdirs(staging.path())) {
        throw new IOException("Could not create " + staging);
      }
    } catch (IOException e) {
      close();
      throw target.refusal("is in a folder that cannot be written. Name another output.");
    }
  }

  /**
   * Writes one column for each dataset, and the remarks with them. The datasets have the same rows,
   * ascending within and across partitions.
   */
  public void write(List<Dataset<Row>> columns, Inputs.Tables inputs, List<String> remarks)
      throws IOException {
    publish(
        isParquet()
            ? ParquetWriter.write(columns, inputs.shift, remarks, staging)
            : MatrixMarketWriter.write(
                columns, inputs.size, remarks, name(target).endsWith(".gz"), staging));
  }

  /** Synchronized, so that an interrupt cannot clean up between two renames. */
  private synchronized void publish(Location result) throws IOException {
    checkVacant();
    // Outside the staging folder, so that it survives if it cannot be put back.
    Location old = target.parent().child(staging.path().getName() + "-old");
    if (overwrite && target.exists()) {
      if (result.replaceAtOnce(target)) {
        return;
      }
      try {
        target.moveTo(old);
      } catch (IOException e) {
        throw old.exists() ? halfRenamed(old, e) : e;
      }
    }
    try {
      result.moveTo(target);
    } catch (IOException e) {
      if (!(e instanceof FileAlreadyExistsException)) {
        undo(old);
      }
      throw e;
    }
    old.delete();
  }

  /** A part of a Parquet folder would read as if it were whole. */
  private void undo(Location old) throws IOException {
    try {
      target.delete();
      if (old.exists()) {
        old.moveTo(target);
      }
    } catch (IOException e) {
      throw halfRenamed(old, e);
    }
  }

  /** Without a cause, whose message the command would show instead. */
  private IOException halfRenamed(Location old, IOException failure) {
    return new IOException(
        (target + " may be incomplete, so do not use it. What it lacks of an earlier output is in ")
            + (old + ". " + failure.getMessage()));
  }

  private synchronized void discard() {
    try {
      staging.delete();
    } catch (IOException e) {
      System.err.println("cfmatrix: could not remove " + staging + ": " + e.getMessage());
    }
  }

  @Override
  public void close() {
    discard();
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(hook);
    }
  }
}
