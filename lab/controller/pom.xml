<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.onosbabel</groupId>
    <artifactId>onos-babel</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>onos-babel-lab-controller</artifactId>
  <packaging>pom</packaging>
  <description>Assembles a real ONOS in target/onos, from Karaf and ONOS's published bundles</description>

  <properties>
    <karaf.version>4.2.9</karaf.version>
    <onos.home>${project.build.directory}/onos</onos.home>
    <karaf.system>${onos.home}/karaf/system</karaf.system>
    <lab.features>${karaf.system}/org/onosbabel/lab-features/${project.version}</lab.features>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.onosbabel</groupId>
      <artifactId>onos-babel-lab-provider</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.karaf</groupId>
      <artifactId>apache-karaf</artifactId>
      <version>${karaf.version}</version>
      <type>tar.gz</type>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <id>lay-out-karaf</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${onos.home}"/>
                <untar src="${org.apache.karaf:apache-karaf:tar.gz}" compression="gzip"
                       dest="${onos.home}/karaf">
                  <patternset excludes="*/examples/** */data/**"/>
                  <cutdirsmapper dirs="1"/>
                </untar>
                <chmod dir="${onos.home}/karaf/bin" includes="karaf client" perm="+x"/>
                <filter token="lab.version" value="${project.version}"/>
                <filter token="karaf.version" value="${karaf.version}"/>
                <filter token="onos.version" value="${onos.version}"/>
                <copy todir="${onos.home}" overwrite="true" filtering="true">
                  <fileset dir="src/main/onos"/>
                </copy>
                <copy file="src/main/features/features.xml" filtering="true"
                      tofile="${lab.features}/lab-features-${project.version}-features.xml"/>
                <copy file="${org.onosbabel:onos-babel-lab-provider:jar}"
                      todir="${karaf.system}/org/onosbabel/onos-babel-lab-provider/${project.version}"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- Stages every bundle that the features name, so that the controller needs no network. -->
        <groupId>org.apache.karaf.tooling</groupId>
        <artifactId>karaf-maven-plugin</artifactId>
        <version>${karaf.version}</version>
        <executions>
          <execution>
            <id>stage-bundles</id>
            <phase>package</phase>
            <goals>
              <goal>features-add-to-repository</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>mvn:org.apache.karaf.features/standard/${karaf.version}/xml/features</descriptor>
                <descriptor>file:${lab.features}/lab-features-${project.version}-features.xml</descriptor>
              </descriptors>
              <features>
                <feature>jdk17</feature>
                <feature>onos-core</feature>
                <feature>onos-cli</feature>
                <feature>onos-rest</feature>
                <feature>onos-openflow</feature>
              </features>
              <repository>${karaf.system}</repository>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
