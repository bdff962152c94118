package org.cfmatrix.spark.command;

/** The main class of the jar. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(Command.run(args, System.out, System.err).code);
  }
}
