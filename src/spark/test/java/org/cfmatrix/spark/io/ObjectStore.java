package org.cfmatrix.spark.io;

import java.io.IOException;
import java.net.URI;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Local files under the scheme "store", where the rename of a folder may stop after one file. */
public final class ObjectStore extends RawLocalFileSystem {
  /** Takes the name of what is renamed. */
  static Predicate<String> fails = name -> false;

  static void register(Configuration hadoop) {
    hadoop.set("fs.store.impl", ObjectStore.class.getName());
  }

  @Override
  public URI getUri() {
    return URI.create("store:///");
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (!fails.test(from.getName())) {
      return super.rename(from, to);
    }
    Path first = listStatus(from)[0].getPath();
    mkdirs(to);
    super.rename(first, new Path(to, first.getName()));
    throw new IOException("The store is down.");
  }
}
