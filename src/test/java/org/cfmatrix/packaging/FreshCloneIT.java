package org.cfmatrix.packaging;

import static org.cfmatrix.packaging.Commands.quote;
import static org.cfmatrix.packaging.Commands.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a newcomer does after "git clone". */
class FreshCloneIT {
  @TempDir private static Path home;
  private static Path clone;

  /**
   * Clones a snapshot of the working tree, so that changes are tested before they are committed.
   */
  @BeforeAll
  static void cloneFromAFileUrl() throws Exception {
    Path origin = home.resolve("origin.git");
    run(home, "git", "init", "--bare", origin.toString());
    String gitDir = "--git-dir=" + origin;
    run(Checkout.ROOT, "git", gitDir, "--work-tree=.", "add", "--all");
    run(
        Checkout.ROOT,
        "git",
        gitDir,
        "--work-tree=.",
        "-c",
        "user.name=test",
        "-c",
        "user.email=",
        "commit",
        "--no-gpg-sign",
        "--no-verify",
        "--message=Snapshot");
    clone = home.resolve("fresh clone");
    run(home, "git", "clone", origin.toUri().toString(), clone.toString());
  }

  @Test
  void quickstartLeavesAWorkingCheckout() throws Exception {
    String output = run(home, clone.resolve("bin/quickstart").toString());
    assertFalse(output.contains("warning:"), output);
    assertEquals("", run(clone, "git", "status", "--porcelain"), "The build left stray files");
    Matcher setUp = Pattern.compile("(?m)^addpath[^%\n]*").matcher(Checkout.readmeExample());
    assertTrue(setUp.find(), "The README's example has no addpath.");
    Commands.assertMainJobRuns(
        home, "work = cd(" + quote(clone) + "); " + setUp.group() + "; cd(work)");
  }

  @Test
  void mavenProjectUsesTheInstalledArtifact() throws Exception {
    // The user's downloads are shared through links, but cfmatrix is installed apart from them.
    Path repository = home.resolve("repository");
    List<Path> links = linkAllBut("org", Checkout.localRepository(), repository);
    links.addAll(
        linkAllBut(
            "cfmatrix", Checkout.localRepository().resolve("org"), repository.resolve("org")));
    String useIt = "-Dmaven.repo.local=" + repository;
    try {
      run(clone, "mvn", "--batch-mode", useIt, "-Dmaven.test.skip=true", "install");
      run(
          clone.resolve("src/it/consumer"),
          "mvn",
          "--batch-mode",
          useIt,
          "-Dcfmatrix.version=" + Checkout.version(),
          "test");
    } finally {
      for (Path link : links) {
        Files.delete(link);
      }
    }
  }

  private static List<Path> linkAllBut(String leftOut, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    List<Path> links = new ArrayList<>();
    for (String name : Checkout.namesIn(from)) {
      if (!name.equals(leftOut)) {
        links.add(Files.createSymbolicLink(to.resolve(name), from.resolve(name)));
      }
    }
    return links;
  }
}
