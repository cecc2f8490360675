/** {@code lab/run bench}. The method is described in docs/performance.md. */
package org.onosbabel.lab.bench;
