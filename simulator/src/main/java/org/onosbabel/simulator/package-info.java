/** The simulator's commands. They are described in docs/simulator.md. */
package org.onosbabel.simulator;
