/** The topology overlay and the table views of ONOS's classic GUI. */
package org.onosbabel.web.classic;
