<?xml version="1.0" encoding="UTF-8"?>
<app name="org.onosbabel.lab.bridge" origin="onos-babel" version="@lab.version@"
     title="Lab Bridge" category="Test Utility"
     featuresRepo="mvn:org.onosbabel/onos-babel-lab-bridge/@lab.version@/xml/features"
     features="lab-bridge">
  <description>Bridges IPv4 hosts, for the system tests.</description>
</app>
