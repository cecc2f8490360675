/** Babel's encoding: RFC 8966 section 4, and RFC 9079 section 7. Intervals are in centiseconds. */
package org.onosbabel.protocol.wire;
