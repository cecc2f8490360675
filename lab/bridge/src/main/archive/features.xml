<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.0" name="lab-bridge-@lab.version@">
  <feature name="lab-bridge" version="@lab.version@">
    <feature>onos-api</feature>
    <bundle>mvn:org.onosbabel/onos-babel-lab-bridge/@lab.version@</bundle>
  </feature>
</features>
