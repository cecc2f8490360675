/** What to simulate, read from files or drawn from a seed, and the running of it. */
package org.onosbabel.simulator.scenario;
