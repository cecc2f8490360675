/** A bundle that only the benchmarks put into the controller. */
package org.onosbabel.lab.gauge;
