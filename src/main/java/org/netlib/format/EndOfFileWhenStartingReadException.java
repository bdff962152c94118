package org.netlib.format;

/** Internal. F2J catches it, and so cannot be loaded without it. See {@link Formatter}. */
public final class EndOfFileWhenStartingReadException extends Exception {
  private static final long serialVersionUID = 1L;
}
