/** The lab's stand-in for ONOS's OpenFlow 1.3 providers, and no kinder than they are. */
package org.onosbabel.lab.provider;
