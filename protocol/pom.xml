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

  <artifactId>onos-babel-protocol</artifactId>
  <description>Babel (RFC 8966, RFC 9079) with no ONOS, threads, sockets or wall clock</description>

  <dependencies>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-buffer</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcprov-jdk15on</artifactId>
      <!-- The version that ONOS runs. -->
      <version>1.66</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- Coverage-guided fuzzing. See docs/conformance.md. -->
      <id>fuzz</id>
      <properties>
        <fuzz.target>ParserFuzz</fuzz.target>
        <fuzz.seconds>600</fuzz.seconds>
        <skipUnitTests>true</skipUnitTests>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <executions>
              <execution>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>java</executable>
                  <workingDirectory>${project.build.directory}</workingDirectory>
                  <classpathScope>test</classpathScope>
                  <arguments>
                    <argument>-classpath</argument>
                    <classpath/>
                    <argument>com.code_intelligence.jazzer.Jazzer</argument>
                    <argument>--target_class=org.onosbabel.protocol.speaker.${fuzz.target}</argument>
                    <argument>--instrumentation_includes=org.onosbabel.**</argument>
                    <argument>--custom_hook_includes=org.onosbabel.**</argument>
                    <argument>-max_len=512</argument>
                    <argument>-max_total_time=${fuzz.seconds}</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
