package org.cfmatrix.spark.io;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;
import org.cfmatrix.error.CFMatrixException;
import org.jspecify.annotations.Nullable;

/** A file or folder that the driver and the executors can all reach. */
public final class Location implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern URL = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

  private final String name;
  private final Path path;
  private final SerializableConfiguration hadoop;

  /** The name of a file within the archive at the path, if that is meant. */
  final @Nullable String member;

  private Location(String name, Path path, SerializableConfiguration hadoop) {
    this(name, path, hadoop, null);
  }

  private Location(
      String name, Path path, SerializableConfiguration hadoop, @Nullable String member) {
    this.member = member;
    this.name = name;
    this.path = path;
    this.hadoop = hadoop;
  }

  /** A name without a scheme is a local path, whatever Hadoop's default file system is. */
  public static Location of(String name, Configuration hadoop) throws IOException {
    SerializableConfiguration shared = new SerializableConfiguration(hadoop);
    File file = new File(name);
    if (URL.matcher(name).matches()) {
      Path url = new Path(name);
      if (!"file".equals(url.toUri().getScheme())) {
        return new Location(name, url.getFileSystem(hadoop).makeQualified(url), shared);
      }
      file = new File(url.toUri().getPath());
    }
    return new Location(name, new Path("file", null, file.getCanonicalPath()), shared);
  }

  Path path() {
    return path;
  }

  /** Without Hadoop's local checksums, which leave a .crc file beside each file. */
  FileSystem fileSystem() throws IOException {
    FileSystem system = path.getFileSystem(hadoop.value());
    return system instanceof ChecksumFileSystem
        ? ((ChecksumFileSystem) system).getRawFileSystem()
        : system;
  }

  Location child(String child) {
    return at(new Path(path, child));
  }

  Location member(String inArchive) {
    return new Location(inArchive + " in " + name, path, hadoop, inArchive);
  }

  /** The files in this folder and in the folders below it. */
  List<Location> filesBelow() throws IOException {
    List<Location> files = new ArrayList<>();
    for (FileStatus entry : fileSystem().listStatus(path)) {
      if (entry.isDirectory()) {
        files.addAll(at(entry.getPath()).filesBelow());
      } else {
        files.add(at(entry.getPath()));
      }
    }
    return files;
  }

  Location parent() {
    return at(path.getParent());
  }

  private Location at(Path other) {
    return new Location(other.toUri().getPath(), other, hadoop);
  }

  /** A link that leads nowhere exists too. */
  boolean exists() throws IOException {
    return isLocal() ? Files.exists(local(), LinkOption.NOFOLLOW_LINKS) : fileSystem().exists(path);
  }

  boolean isFolder() throws IOException {
    return isLocal()
        ? Files.isDirectory(local())
        : exists() && fileSystem().getFileStatus(path).isDirectory();
  }

  /** False for a pipe or a device too. */
  boolean isFile() throws IOException {
    return isLocal() ? Files.isRegularFile(local()) : exists() && !isFolder();
  }

  /** Whether this is the other location or lies in it. */
  boolean isWithin(Location other) {
    for (Path above = path; above != null; above = above.getParent()) {
      if (above.equals(other.path)) {
        return true;
      }
    }
    return false;
  }

  /** Renames this, unless the target exists. An object store copies, and may fail half way. */
  void moveTo(Location target) throws IOException {
    if (isLocal()) {
      Files.move(local(), target.local());
    } else if (target.exists()) {
      throw new FileAlreadyExistsException(target.name);
    } else if (!fileSystem().rename(path, target.path)) {
      throw new IOException("Could not rename " + this + " to " + target);
    }
  }

  /** Replaces a local file in one step. Returns false, having done nothing, in any other case. */
  boolean replaceAtOnce(Location target) throws IOException {
    if (!isLocal() || isFolder() || target.isFolder()) {
      return false;
    }
    Files.move(local(), target.local(), StandardCopyOption.ATOMIC_MOVE);
    return true;
  }

  void delete() throws IOException {
    if (!fileSystem().delete(path, true) && exists()) {
      throw new IOException("Could not delete " + this);
    }
  }

  /** An error that names this location. The complaint continues the sentence. */
  CFMatrixException refusal(String complaint) {
    return CFMatrixException.invalidInput(name + " " + complaint);
  }

  private boolean isLocal() {
    return "file".equals(path.toUri().getScheme());
  }

  private java.nio.file.Path local() {
    return Paths.get(path.toUri().getPath());
  }

  /** The name as the user gave it. */
  @Override
  public String toString() {
    return name;
  }
}
