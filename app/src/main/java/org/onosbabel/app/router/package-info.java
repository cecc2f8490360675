/** One switch as a router: the speaker joined to ports, address resolution and the pipeline. */
package org.onosbabel.app.router;
