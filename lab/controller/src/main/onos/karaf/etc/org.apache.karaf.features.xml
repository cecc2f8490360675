<?xml version="1.0" encoding="UTF-8"?>
<!-- Points Karaf's web features at the bundles of the jdk17 feature. -->
<featuresProcessing xmlns="http://karaf.apache.org/xmlns/features-processing/v1.0.0">
  <bundleReplacements>
    <bundle mode="maven"
            originalUri="mvn:org.apache.aries.spifly/org.apache.aries.spifly.dynamic.bundle/[1,2)"
            replacement="mvn:org.apache.aries.spifly/org.apache.aries.spifly.dynamic.bundle/1.3.6"/>
    <bundle mode="maven" originalUri="mvn:org.apache.xbean/xbean-bundleutils/[4,5)"
            replacement="mvn:org.apache.xbean/xbean-bundleutils/4.22"/>
    <bundle mode="maven" originalUri="mvn:org.apache.xbean/xbean-finder/[4,5)"
            replacement="mvn:org.apache.xbean/xbean-finder/4.22"/>
    <bundle mode="maven" originalUri="mvn:org.apache.xbean/xbean-reflect/[4,5)"
            replacement="mvn:org.apache.xbean/xbean-reflect/4.22"/>
  </bundleReplacements>
</featuresProcessing>
