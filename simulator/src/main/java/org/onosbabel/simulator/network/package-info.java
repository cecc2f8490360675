/** The simulated world: speakers, their switches, and the links between them. */
package org.onosbabel.simulator.network;
