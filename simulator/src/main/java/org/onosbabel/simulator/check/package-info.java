/** What must hold in a simulated network, judged from its switches and its wires. */
package org.onosbabel.simulator.check;
