<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds the library and cfmatrix-spark together, so that neither has to be installed first. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.cfmatrix</groupId>
  <artifactId>cfmatrix-reactor</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <modules>
    <module>../..</module>
    <module>pom.xml</module>
  </modules>

  <profiles>
    <profile>
      <!-- A build without tests does not fetch Spark 4. -->
      <id>spark4</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <modules>
        <module>spark4</module>
      </modules>
    </profile>
  </profiles>
</project>
