/** The commands of the ONOS shell. They know only the exported service. */
package org.onosbabel.cli;
