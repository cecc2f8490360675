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

  <artifactId>onos-babel-lab-bridge</artifactId>
  <packaging>bundle</packaging>
  <description>Another ONOS application, for the system tests to run beside ours</description>

  <dependencies>
    <dependency>
      <groupId>org.onosproject</groupId>
      <artifactId>onos-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component.annotations</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.apache.felix</groupId>
        <artifactId>maven-bundle-plugin</artifactId>
        <configuration>
          <instructions>
            <Export-Package>!*</Export-Package>
            <Private-Package>org.onosbabel.lab.bridge</Private-Package>
            <Import-Package>!org.jspecify.*,*</Import-Package>
          </instructions>
        </configuration>
      </plugin>
      <plugin>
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
                <property name="jar" value="${project.build.finalName}"/>
                <property name="m2" value="m2/org/onosbabel/${project.artifactId}/${project.version}"/>
                <copy todir="target/archive" overwrite="true">
                  <fileset dir="src/main/archive"/>
                  <filterset>
                    <filter token="lab.version" value="${project.version}"/>
                  </filterset>
                </copy>
                <zip destfile="target/bridge.oar">
                  <zipfileset file="target/archive/app.xml"/>
                  <zipfileset file="target/archive/features.xml" fullpath="${m2}/${jar}-features.xml"/>
                  <zipfileset file="target/${jar}.jar" prefix="${m2}"/>
                </zip>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
