package org.cfmatrix.market;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.cfmatrix.runtime.Interruption;

/** The lines of a local file, which is compressed if its name ends in .gz. */
final class LocalLines extends Lines {
  private static final int BUFFER = 1 << 16;
  private static final int LINES_BETWEEN_CHECKS = 1 << 14;

  private final BufferedReader reader;
  private byte[] line = new byte[0];

  LocalLines(Path file) throws IOException {
    super(file.toString(), 0);
    InputStream raw = Files.newInputStream(file);
    try {
      boolean gzip = file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.t?gz");
      // This encoding keeps every byte.
      reader =
          new BufferedReader(
              new InputStreamReader(gzip ? new GZIPInputStream(raw, BUFFER) : raw, ISO_8859_1));
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  @Override
  protected boolean read() throws IOException {
    if (number() % LINES_BETWEEN_CHECKS == 0) {
      Interruption.check();
    }
    String text = reader.readLine();
    if (text == null) {
      return false;
    }
    line = text.getBytes(ISO_8859_1);
    return true;
  }

  @Override
  protected byte[] bytes() {
    return line;
  }

  @Override
  protected int length() {
    return line.length;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
