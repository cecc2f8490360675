/** The switch's three OpenFlow tables: which rules they need, and getting those rules there. */
package org.onosbabel.app.pipeline;
