package org.cfmatrix.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.cfmatrix.packaging.Commands.quote;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** The MATLAB toolbox: its zip, its project file and its table of contents. */
class ToolboxIT {
  private static final String FOLDER = "target/toolbox/cfmatrix";

  @Test
  void runsUnzippedUnderAPathWithSpaces(@TempDir Path home) throws Exception {
    Path toolbox = unzip(home.resolve("My Add Ons"));
    Commands.assertMainJobRuns(home, "addpath(" + quote(toolbox) + ")");
  }

  @Test
  void zipHoldsTheTreeTheJarAndTheLicences(@TempDir Path home) throws IOException {
    Set<String> expected = Checkout.filesBelow(Checkout.MATLAB);
    expected.addAll(Checkout.filesBelow(Checkout.ROOT.resolve("src/main/resources/META-INF")));
    expected.addAll(Arrays.asList("cfmatrix.jar", "LICENSE"));
    assertEquals(expected, Checkout.filesBelow(unzip(home)));
    assertEquals(expected, Checkout.filesBelow(Checkout.ROOT.resolve(FOLDER)));
  }

  @Test
  void projectListsTheToolboxFolder() throws Exception {
    Path project = Checkout.ROOT.resolve("toolbox.prj");
    String root = "${PROJECT_ROOT}/" + FOLDER;
    assertEquals(Collections.singleton(root), fileSet(project, "fileset.rootdir"));
    Set<String> listed = new TreeSet<>();
    fileSet(project, "fileset.rootfiles").forEach(file -> listed.add(file.replace(root + "/", "")));
    assertEquals(
        Checkout.namesIn(Checkout.ROOT.resolve(FOLDER)),
        listed,
        "fileset.rootfiles in toolbox.prj must list what is in " + FOLDER);
  }

  @Test
  void contentsStatesTheVersionAndListsEveryFunction() throws IOException {
    String contents = Checkout.read(Checkout.ROOT.resolve(FOLDER).resolve("Contents.m"));
    String versionLine = contents.split("\\R")[1];
    assertTrue(
        versionLine.matches(
            "% Version " + Pattern.quote(Checkout.version()) + " \\d\\d-[A-Z][a-z]{2}-\\d{4}"),
        versionLine);
    // MATLAB's ver('matlab') would list a folder of that name whose Contents.m has a version.
    assertFalse(Checkout.read(Checkout.MATLAB.resolve("Contents.m")).contains("Version"));

    Set<String> functions = new TreeSet<>();
    for (String name : Checkout.namesIn(Checkout.MATLAB)) {
      if (name.matches("@.*|.*\\.m") && !name.equals("Contents.m")) {
        functions.add(name.replaceAll("^@|\\.m$", ""));
      }
    }
    Set<String> listed = new TreeSet<>();
    Matcher entry = Pattern.compile("(?m)^% +(\\w+) +- ").matcher(contents);
    while (entry.find()) {
      listed.add(entry.group(1));
    }
    assertEquals(functions, listed, "matlab/Contents.m must list the functions in matlab/");
  }

  /** MATLAB's packager is replaced by a function that copies the project it is given. */
  @Test
  void buildFunctionHandsThePackagerTheProjectWithItsVersion(@TempDir Path home) throws Exception {
    Path root = home.resolve("checkout");
    for (String file : Arrays.asList("bin/build_mltbx.m", "toolbox.prj", FOLDER + "/Contents.m")) {
      Checkout.copy(Checkout.ROOT.resolve(file), root.resolve(file));
    }
    Path packager = Files.createDirectories(home.resolve("+matlab/+addons/+toolbox"));
    Files.write(
        packager.resolve("packageToolbox.m"),
        "function packageToolbox(project, file)\ncopyfile(project, file);\nend\n".getBytes(UTF_8));

    Commands.octave(home, "addpath checkout/bin; build_mltbx();");

    Path handedOver = root.resolve("target/cfmatrix-" + Checkout.version() + ".mltbx");
    assertEquals(Checkout.version(), element(handedOver, "param.version").getTextContent());
    assertEquals("bin target toolbox.prj", String.join(" ", Checkout.namesIn(root)));
  }

  private static Set<String> fileSet(Path project, String tag) throws Exception {
    NodeList files = element(project, tag).getElementsByTagName("file");
    Set<String> paths = new TreeSet<>();
    for (int i = 0; i < files.getLength(); i++) {
      paths.add(files.item(i).getTextContent());
    }
    return paths;
  }

  private static Element element(Path project, String tag) throws Exception {
    return (Element)
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(project.toFile())
            .getElementsByTagName(tag)
            .item(0);
  }

  /** Returns the toolbox folder. */
  private static Path unzip(Path into) throws IOException {
    Path archive = Checkout.TARGET.resolve("cfmatrix-" + Checkout.version() + "-toolbox.zip");
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (!entry.isDirectory()) {
          Path file = into.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          Files.copy(zip.getInputStream(entry), file);
        }
      }
    }
    return into.resolve("cfmatrix");
  }
}
