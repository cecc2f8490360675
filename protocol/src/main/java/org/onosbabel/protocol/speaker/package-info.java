/**
 * One Babel node (RFC 8966 section 3). {@link org.onosbabel.protocol.speaker.Speaker} takes events,
 * and answers through {@link org.onosbabel.protocol.speaker.Effects}. Times are in milliseconds.
 */
package org.onosbabel.protocol.speaker;
