package org.cfmatrix.packaging;

import static org.cfmatrix.packaging.Commands.quote;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OctavePackageIT {
  @Test
  void installsLoadsAndUninstalls(@TempDir Path home) throws Exception {
    String name = "cfmatrix-" + Checkout.version();
    Path tarball = home.resolve(name + ".tar.gz");
    Checkout.copy(Checkout.TARGET.resolve(tarball.getFileName()), tarball);
    Path prefix = Files.createDirectory(home.resolve("packages"));
    // Even as root, the machine's own list of packages is neither read nor written.
    String settings =
        String.format(
            "pkg('prefix', %1$s, %1$s); pkg('local_list', %2$s); pkg('global_list', %3$s); ",
            quote(prefix), quote(home.resolve("local")), quote(home.resolve("global")));

    String output =
        Commands.octave(home, settings + "pkg('install', '-local', " + quote(tarball) + ")");
    assertFalse(output.contains("warning"), output);
    assertEquals(name, String.join(" ", Checkout.namesIn(prefix)));

    Commands.assertMainJobRuns(home, settings + "pkg load cfmatrix");
    String news = Commands.octave(home, settings + "news cfmatrix");
    assertTrue(news.contains(Checkout.read(Checkout.ROOT.resolve("CHANGELOG.md"))), news);

    Commands.octave(home, settings + "pkg uninstall -local cfmatrix");
    assertFalse(Files.exists(prefix.resolve(name)));
  }
}
