<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.onosbabel</groupId>
    <artifactId>onos-babel</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>onos-babel-oar</artifactId>
  <packaging>pom</packaging>
  <description>Packs the bundles into the archive that ONOS installs</description>

  <!-- Each dependency goes into the archive. List it in src/main/archive/features.xml too. -->
  <dependencies>
    <dependency>
      <groupId>org.onosbabel</groupId>
      <artifactId>onos-babel-app</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.onosbabel</groupId>
      <artifactId>onos-babel-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.onosbabel</groupId>
      <artifactId>onos-babel-web-gui</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- onos-maven-plugin takes bundles from the local repository, so it needs mvn install. -->
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>src/main/assembly/oar.xml</descriptor>
              </descriptors>
              <finalName>archive</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- The assembly plugin cannot give a zip file another extension. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <move file="${project.build.directory}/archive.zip"
                      tofile="${project.build.directory}/onos-babel-${project.version}.oar"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
