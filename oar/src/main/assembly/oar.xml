<?xml version="1.0" encoding="UTF-8"?>
<!--
  ONOS copies m2/ into Karaf's repository. Besides app.xml, app.png, *features.xml and *.jar the
  archive must hold no file: ONOS would take the whole of it for a single bundle.
-->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>oar</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>src/main/archive/app.xml</source>
      <filtered>true</filtered>
    </file>
    <file>
      <source>src/main/archive/features.xml</source>
      <outputDirectory>m2/org/onosbabel/${project.artifactId}/${project.version}</outputDirectory>
      <destName>${project.artifactId}-${project.version}-features.xml</destName>
      <filtered>true</filtered>
    </file>
  </files>
  <dependencySets>
    <dependencySet>
      <useProjectArtifact>false</useProjectArtifact>
      <useTransitiveDependencies>false</useTransitiveDependencies>
      <outputDirectory>m2/org/onosbabel</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}/${artifact.version}/${artifact.artifactId}-${artifact.version}.jar</outputFileNameMapping>
    </dependencySet>
  </dependencySets>
</assembly>
