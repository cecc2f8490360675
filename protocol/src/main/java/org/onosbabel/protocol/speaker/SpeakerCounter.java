package org.onosbabel.protocol.speaker;

/** What a speaker counts. */
public enum SpeakerCounter {
    PACKETS_RECEIVED,
    PACKETS_SENT,
    /** Packets sent to a speaker of the same controller, and not through the switches. */
    PACKETS_IN_MEMORY,
    /** Packets dropped whole, for a bad header or a source that no neighbour could have. */
    PACKETS_MALFORMED,
    /** On an interface with keys: packets with no right MAC, whether dropped or accepted. */
    PACKETS_UNAUTHENTICATED,
    PACKETS_REPLAYED,
    CHALLENGES_SENT,
    TLVS_MALFORMED,
    /** TLVs of extensions that we lack. */
    TLVS_IGNORED,
    /** Updates with a martian destination or next hop. */
    UPDATES_FILTERED,
    /** Requests and acknowledgments shed because too many were waiting to be sent. */
    REPLIES_SHED,
    /** Packets from a new address on an interface whose neighbour table is full. */
    NEIGHBOURS_REFUSED,
    /** Updates refused for a {@link Limit} on routes, next hops or origins. */
    ROUTES_OVER_LIMIT,
    /** Seqno requests neither sent nor forwarded, since too many were pending. */
    REQUESTS_OVER_LIMIT,
    ROUTES_REFUSED
}
