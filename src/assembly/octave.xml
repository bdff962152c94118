<?xml version="1.0" encoding="UTF-8"?>
<!-- The package that "pkg install" takes. What is under inst/ is installed. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>octave</id>
  <baseDirectory>cfmatrix-${project.version}</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>${toolbox.directory}</directory>
      <outputDirectory>inst</outputDirectory>
      <excludes>
        <exclude>LICENSE</exclude>
      </excludes>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>src/assembly/DESCRIPTION</source>
      <filtered>true</filtered>
    </file>
    <file>
      <source>LICENSE</source>
      <destName>COPYING</destName>
    </file>
    <file>
      <!-- What "news cfmatrix" shows. -->
      <source>CHANGELOG.md</source>
      <destName>NEWS</destName>
    </file>
  </files>
</assembly>
