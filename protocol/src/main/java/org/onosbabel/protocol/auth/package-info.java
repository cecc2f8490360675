/** MAC authentication (RFC 8967), with the packet counters of RFC 9467. */
package org.onosbabel.protocol.auth;
