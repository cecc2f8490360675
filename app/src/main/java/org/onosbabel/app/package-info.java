/** The ONOS component, and what ties each switch's router to ONOS's services. */
package org.onosbabel.app;
