<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.0" name="onos-babel-${project.version}">
  <feature name="onos-babel" version="${project.version}" description="Babel Routing">
    <feature>onos-api</feature>
    <bundle>mvn:org.onosbabel/onos-babel-app/${project.version}</bundle>
    <bundle>mvn:org.onosbabel/onos-babel-web-gui/${project.version}</bundle>
  </feature>
</features>
