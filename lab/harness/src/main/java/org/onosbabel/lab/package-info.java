/** The lab: a real ONOS, Open vSwitch and legacy routers in network namespaces, and its demo. */
package org.onosbabel.lab;
