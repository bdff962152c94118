package org.cfmatrix.spark.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LineReader;

/**
 * A cursor over the lines of a text file, or of a range of its bytes. LF, CRLF or CR ends a line.
 */
final class Lines implements Closeable {
  /** Bytes of a line that are kept, so that a file without line ends cannot fill the heap. */
  static final int LONGEST = 1 << 16;

  private static final int BUFFER = 1 << 16;
  private static final int LONGEST_QUOTE = 100;
  private static final int GZIP_MARK = 0x1f8b;

  private final LineReader reader;
  private final boolean seekable;
  private final long end;
  private final Text line = new Text();
  private long position;
  private long number;

  private Lines(Location file, long start, long end) throws IOException {
    FSDataInputStream raw = file.fileSystem().open(file.path());
    try {
      InputStream buffered = new BufferedInputStream(raw);
      InputStream text = decode(buffered);
      seekable = text == buffered;
      if (seekable) {
        raw.seek(start);
      } else {
        IOUtils.skipFully(text, start);
      }
      reader = new LineReader(seekable ? raw : text, BUFFER);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
    this.position = start;
    this.end = end;
  }

  static Lines of(Location file) throws IOException {
    return new Lines(file, 0, Long.MAX_VALUE);
  }

  /** The lines whose first byte is in the split. */
  static Lines of(Location file, Split split) throws IOException {
    Lines lines = new Lines(file, split.start - 1, split.end);
    try {
      // This is the rest of a line that began earlier, if only its terminator.
      lines.next();
    } catch (IOException e) {
      lines.close();
      throw e;
    }
    lines.number = split.linesBefore;
    return lines;
  }

  private static InputStream decode(InputStream in) throws IOException {
    in.mark(2);
    int mark = in.read() << 8 | in.read();
    in.reset();
    if (mark == GZIP_MARK) {
      return decode(new BufferedInputStream(new GZIPInputStream(in, BUFFER)));
    }
    if (mark == 0xfffe || mark == 0xfeff) {
      return ReaderInputStream.builder()
          .setReader(new InputStreamReader(in, UTF_16))
          .setCharset(UTF_8)
          .get();
    }
    return in;
  }

  /** Moves to the next line. If there is none, the number stays that of the last. */
  boolean next() throws IOException {
    int consumed = position < end ? reader.readLine(line, LONGEST) : 0;
    if (consumed == 0) {
      return false;
    }
    position += consumed;
    number++;
    return true;
  }

  /** False for gzip and UTF-16, which can only be read from their beginning. */
  boolean isSeekable() {
    return seekable;
  }

  /** The offset of the next line in the decoded text. */
  long position() {
    return position;
  }

  long number() {
    return number;
  }

  byte[] bytes() {
    return line.getBytes();
  }

  int length() {
    return line.getLength();
  }

  String text() {
    return new String(bytes(), 0, length(), UTF_8);
  }

  /** A message that gives the place, the problem and the current line. */
  String fault(Location file, String problem) {
    return file + ", line " + number + ": " + problem + "\n  " + printable(text());
  }

  /** Shortens the text, and spells out the characters that would be invisible or mistaken. */
  static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    int i = 0;
    for (; i < text.length() && shown.length() < LONGEST_QUOTE; i++) {
      char c = text.charAt(i);
      if (c == '\t' || (c >= ' ' && c <= '~')) {
        shown.append(c);
      } else {
        shown.append(String.format("<U+%04X>", (int) c));
      }
    }
    return i < text.length() ? shown + "..." : shown.toString();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
