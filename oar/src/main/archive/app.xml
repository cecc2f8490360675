<?xml version="1.0" encoding="UTF-8"?>
<!--
  No other application is required, not even the OpenFlow provider. ONOS deactivates a required
  application with its last dependant, so upgrading this one could disconnect every switch.

  onos-app reads the application's name from the first quoted string on the next line.
-->
<app name="org.onosbabel.babel" origin="onos-babel" version="${project.version}"
     title="Babel Routing" category="Traffic Engineering"
     url="https://www.rfc-editor.org/rfc/rfc8966"
     featuresRepo="mvn:org.onosbabel/${project.artifactId}/${project.version}/xml/features"
     features="onos-babel">
  <description>Turns OpenFlow switches into Babel routers.</description>
</app>
