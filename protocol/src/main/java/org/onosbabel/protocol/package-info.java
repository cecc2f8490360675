/** The values that Babel talks about, shared by the wire codec and the speaker. */
package org.onosbabel.protocol;
