package org.cfmatrix.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's Java examples and links. Its MATLAB examples are among the Octave tests. */
class ManualIT {
  private static final Pattern JAVA_BLOCK = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LOCAL_LINK = Pattern.compile("\\]\\(([\\w./-]*)(?:#([\\w-]+))?\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");
  private static final String IMPORTS =
      "import java.nio.file.*; import java.util.*; import no.uib.cipr.matrix.*; import no.uib.cipr.matrix.sparse.*;"
          + " import org.apache.commons.numbers.complex.Complex; import org.cfmatrix.*;";

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>();
    pages.add(Checkout.ROOT.resolve("README.md"));
    try (Stream<Path> files = Files.walk(Checkout.ROOT.resolve("docs"))) {
      files.filter(file -> file.toString().endsWith(".md")).sorted().forEach(pages::add);
    }
    return pages;
  }

  /** The blocks of a page run in order, in one method, with assertions enabled. */
  @Test
  void theJavaExamplesRunAgainstTheJarAlone(@TempDir Path work) throws Exception {
    Path tools = Paths.get(System.getProperty("java.home"), "bin");
    String classPath = Checkout.TARGET.resolve("cfmatrix.jar") + File.pathSeparator + work;
    int run = 0;
    for (Path page : pages()) {
      StringBuilder body = new StringBuilder();
      for (Matcher block = JAVA_BLOCK.matcher(Checkout.read(page)); block.find(); ) {
        body.append(block.group(1));
      }
      if (body.length() > 0) {
        String source =
            IMPORTS
                + "class Example { public static void main(String[] args) throws Exception {\n"
                + body
                + "}}";
        Files.write(work.resolve("Example.java"), source.getBytes(UTF_8));
        Commands.run(work, tools.resolve("javac").toString(), "-cp", classPath, "Example.java");
        Commands.run(work, tools.resolve("java").toString(), "-ea", "-cp", classPath, "Example");
        run++;
      }
    }
    assertTrue(run > 0);
  }

  @Test
  void theDependencyAndTheChangelogStateThisVersion() throws IOException {
    String version = Checkout.version();
    String installation = Checkout.read(Checkout.ROOT.resolve("docs/reference/installation.md"));
    assertTrue(installation.contains("<version>" + version + "</version>"));
    assertTrue(Checkout.read(Checkout.ROOT.resolve("CHANGELOG.md")).contains("## " + version));
  }

  @Test
  void everyLinkLeadsToAFileAndItsHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (Matcher link = LOCAL_LINK.matcher(Checkout.read(page)); link.find(); ) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        String anchor = link.group(2);
        if (!Files.exists(target) || anchor != null && !anchors(target).contains(anchor)) {
          broken.add(page.getFileName() + ": " + link.group());
        }
      }
    }
    assertEquals("[]", broken.toString());
  }

  /** The headings of a page, as GitHub spells them in links. */
  private static List<String> anchors(Path page) throws IOException {
    List<String> anchors = new ArrayList<>();
    for (Matcher heading = HEADING.matcher(Checkout.read(page)); heading.find(); ) {
      anchors.add(
          heading.group(1).toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'));
    }
    return anchors;
  }
}
