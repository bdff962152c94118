package org.cfmatrix.market;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says what a file is that is not Matrix Market, and how to convert it. */
final class OtherFormats {
  private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0e-\\x19\\x1c-\\x1f]");
  private static final Pattern MAT = Pattern.compile("MATLAB \\d|Octave-1-|# Created by Octave");
  private static final Pattern ARCHIVE =
      Pattern.compile("(?s)PK\\x03\\x04|7z\\xbc\\xaf|.{257}ustar");
  private static final Pattern COMPRESSED =
      Pattern.compile("\\x1f\\x8b|BZh\\d|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd");

  /** Two nodes, or titles for them, and perhaps a weight and a time. */
  private static final Pattern EDGE =
      Pattern.compile("[^\\s,;.]+[\\s,;]+[^\\s,;.]+([\\s,;]+[^\\s,;]+){0,2}");

  private OtherFormats() {}

  /** A complaint about a file that its first line shows to be no text of numbers; else null. */
  static @Nullable String ofFirstLine(Lines in, Role role) {
    String line = new String(in.bytes(), 0, in.length(), ISO_8859_1);
    String name = in.file.toLowerCase(Locale.ROOT);
    boolean binary = BINARY.matcher(line).find();
    if (MAT.matcher(line).lookingAt() || (binary && name.endsWith(".mat"))) {
      return "is a MAT-file. Load it in MATLAB or Octave, and write a real " + fromMatlab(role);
    }
    if (line.startsWith("\u0093NUMPY")) {
      String shape = role == Role.VECTOR ? ".reshape(-1, 1)" : "";
      return "is a NumPy array. " + fromPython("numpy.load(FILE)" + shape, role);
    }
    if (line.startsWith("PK") && name.endsWith(".npz")) {
      return "is a NumPy archive. "
          + fromPython("scipy.sparse.load_npz(FILE)", role)
          + ", or if it holds dense arrays with numpy.load(FILE)[NAME] as the last argument.";
    }
    if (line.startsWith("\u0089HDF") || line.startsWith("PAR1")) {
      return (line.startsWith("PAR1") ? "is Parquet." : "is HDF5.")
          + (" Write the " + role + " as Matrix Market, as Python's scipy.io.mmwrite does.");
    }
    if (ARCHIVE.matcher(line).lookingAt()) {
      return "is an archive. Unpack it, and name the .mtx file.";
    }
    if (COMPRESSED.matcher(line).lookingAt()) {
      return "is compressed. Unpack it, and name the .mtx file.";
    }
    if (line.startsWith("\u00ff\u00fe") || line.startsWith("\u00fe\u00ff")) {
      return "is UTF-16 text. Save it as UTF-8.";
    }
    return binary
        ? "is a binary file. Write the " + role + " as Matrix Market, which is text."
        : null;
  }

  private static String fromMatlab(Role role) {
    return (role + " X as Matrix Market with:\n")
        + ("  assert(isreal(X)); [i, j, x] = find(double(X)); f = fopen('"
            + fileFor(role)
            + "', 'w');\n")
        + "  fprintf(f, '%%%%MatrixMarket matrix coordinate real general\\n%d %d %d\\n',"
        + " size(X), numel(x));\n"
        + "  fprintf(f, '%d %d %.17g\\n', [i(:), j(:), x(:)].'); fclose(f);";
  }

  private static String fromPython(String loaded, Role role) {
    return "Convert it in Python with scipy.io.mmwrite('" + fileFor(role) + "', " + loaded + ")";
  }

  private static String fileFor(Role role) {
    return role == Role.MATRIX ? "A.mtx" : "v.mtx";
  }

  /** The problem with a matrix whose first line of text is no header. */
  static String withoutHeader(String line) {
    if (EDGE.matcher(line.trim()).matches()) {
      return "the header is missing, and this looks like an edge list. Number the nodes from 1 to N,"
          + " write each edge as 'FROM TO' with a space, and replace the titles and # remarks by"
          + " the lines '%%MatrixMarket matrix coordinate pattern general' and 'N N EDGES'."
          + " Write 'real' for 'pattern' if a weight or value follows, and 'symmetric' for"
          + " 'general' if each undirected edge is listed once.";
    }
    return "the header is missing, or this is not Matrix Market. Begin the file with a line like "
        + (Header.EXAMPLE
            + " and the sizes. Python's scipy.io.mmwrite converts a table of numbers.");
  }
}
