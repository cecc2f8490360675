/** Which ONOS instance speaks for a switch, and what it leaves in ONOS's stores for the next. */
package org.onosbabel.app.cluster;
