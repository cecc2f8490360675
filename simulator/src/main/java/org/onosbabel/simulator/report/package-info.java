/** What the user sees of a run. */
package org.onosbabel.simulator.report;
