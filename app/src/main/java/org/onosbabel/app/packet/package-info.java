/**
 * The Ethernet frames that a router reads and writes. ONOS's own packet classes are not used: they
 * get some checksums wrong, and reading must not throw on any input.
 */
package org.onosbabel.app.packet;
