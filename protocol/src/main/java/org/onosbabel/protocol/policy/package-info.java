/** Route filtering (RFC 8966 appendix C). */
package org.onosbabel.protocol.policy;
