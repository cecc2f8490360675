/** Topologies as data. Nothing here needs root or knows how a topology is run. */
package org.onosbabel.lab.topology;
