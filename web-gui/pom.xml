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

  <artifactId>onos-babel-web-gui</artifactId>
  <packaging>bundle</packaging>
  <description>The REST API, the web page and the topology overlay</description>

  <properties>
    <!-- package.json names the same version, for its types. -->
    <cytoscape.version>3.33.1</cytoscape.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.onosbabel</groupId>
      <artifactId>onos-babel-app</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.onosproject</groupId>
      <artifactId>onos-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.onosproject</groupId>
      <artifactId>onlab-rest</artifactId>
      <version>${onos.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>javax.ws.rs</groupId>
      <artifactId>javax.ws.rs-api</artifactId>
      <version>2.1</version>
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
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>cytoscape</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>cytoscape</artifactId>
                  <version>${cytoscape.version}</version>
                  <includes>**/dist/cytoscape.min.js,**/${cytoscape.version}/LICENSE</includes>
                  <fileMappers>
                    <org.codehaus.plexus.components.io.filemappers.FlattenFileMapper/>
                  </fileMappers>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.outputDirectory}/ui/cytoscape</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.apache.felix</groupId>
        <artifactId>maven-bundle-plugin</artifactId>
        <configuration>
          <instructions>
            <Web-ContextPath>/onos/babel</Web-ContextPath>
            <Export-Package>!*</Export-Package>
            <Private-Package>org.onosbabel.web.*</Private-Package>
            <!-- Only web.xml names the servlet. -->
            <Import-Package>!org.jspecify.*,org.glassfish.jersey.servlet,*</Import-Package>
            <Include-Resource>{maven-resources},ui/cytoscape=${project.build.outputDirectory}/ui/cytoscape</Include-Resource>
          </instructions>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
