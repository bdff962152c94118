package org.cfmatrix.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.zip.ZipException;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LineReader;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.cfmatrix.market.Lines;

/** The lines of a file whose first byte is in a split. */
final class FileLines extends Lines {
  private static final int BUFFER = 1 << 16;

  /** False for a packed file and for UTF-16, which can only be read from their beginning. */
  final boolean seekable;

  private final LineReader reader;
  private final long end;
  private final Text line = new Text();
  private long position;

  FileLines(Location file, Split split) throws IOException {
    super(file.toString(), split.linesBefore);
    end = split.end;
    FSDataInputStream raw = file.fileSystem().open(file.path());
    try {
      InputStream buffered = new BufferedInputStream(raw, BUFFER);
      InputStream unpacked = Packing.unpack(file, buffered);
      BOMInputStream text =
          BOMInputStream.builder()
              .setInputStream(unpacked)
              .setByteOrderMarks(ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
              .get();
      seekable = unpacked == buffered && !text.hasBOM();
      if (seekable) {
        position = Math.max(0, split.start - 1);
        raw.seek(position);
      }
      reader = new LineReader(seekable ? raw : text.hasBOM() ? asUtf8(text) : text, BUFFER);
      if (split.start > 0) {
        // This is the rest of a line that began earlier, if only its terminator.
        read();
      }
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** Keeps the file open until the task ends. */
  static FileLines ofTask(Location file, Split split) throws IOException {
    FileLines lines = new FileLines(file, split);
    TaskCompletionListener listener = task -> IOUtils.closeStream(lines);
    TaskContext.get().addTaskCompletionListener(listener);
    return lines;
  }

  private static InputStream asUtf8(BOMInputStream text) throws IOException {
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(text, text.getBOMCharsetName()))
        .setCharset(UTF_8)
        .get();
  }

  @Override
  protected boolean read() throws IOException {
    try {
      int consumed = position < end ? reader.readLine(line, LONGEST) : 0;
      position += consumed;
      return consumed > 0;
    } catch (IOException e) {
      // The decompressors have no exception of their own for damaged data.
      throw seekable ? e : new ZipException(e.toString());
    }
  }

  /** The offset of the next line. */
  long position() {
    return position;
  }

  @Override
  protected byte[] bytes() {
    return line.getBytes();
  }

  @Override
  protected int length() {
    return line.getLength();
  }

  /** Several times as fast as the JDK's parser. */
  @Override
  protected double decimal(int start, int end) {
    return JavaDoubleParser.parseDouble(bytes(), start, end - start);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
