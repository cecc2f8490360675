/** {@code lab/run soak}: a long run of faults on the cluster, and a search for what it left. */
package org.onosbabel.lab.soak;
