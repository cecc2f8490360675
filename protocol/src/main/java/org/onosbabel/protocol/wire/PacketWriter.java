package org.onosbabel.protocol.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;
import org.onosbabel.protocol.Address;
import org.onosbabel.protocol.Family;
import org.onosbabel.protocol.Metric;
import org.onosbabel.protocol.Prefix;
import org.onosbabel.protocol.RouteKey;
import org.onosbabel.protocol.RouterId;

/**
 * Fills one packet up to a size. It mirrors the receiver's parser state, to add the Router-Id and
 * Next Hop TLVs that an update needs and to compress prefixes.
 */
public final class PacketWriter {
    private final ByteBuf out = Unpooled.buffer();
    private final Encoder encoder = new Encoder();
    private final Address source;
    private final int maxLength;

    private @Nullable RouterId routerId;
    private @Nullable Address ipv4NextHop;
    private @Nullable Address ipv6NextHop;
    private @Nullable Prefix defaultPrefix;

    /** Starts a packet from this address, of at most {@code maxLength} octets in all. */
    public PacketWriter(Address source, int maxLength) {
        this.source = source;
        this.maxLength = maxLength;
        ipv4NextHop = source.family() == Family.IPV4 ? source : null;
        ipv6NextHop = source.family() == Family.IPV6 ? source : null;
        out.writeByte(Wire.MAGIC).writeByte(Wire.VERSION).writeShort(0);
    }

    /** Appends the TLV, or returns false and leaves the packet as it was when it does not fit. */
    public boolean add(Tlv tlv) {
        int end = out.writerIndex();
        RouterId oldRouterId = routerId;
        Address oldIpv4NextHop = ipv4NextHop;
        Address oldIpv6NextHop = ipv6NextHop;
        Prefix oldDefaultPrefix = defaultPrefix;
        tlv.accept(encoder);
        if (out.writerIndex() <= maxLength) {
            return true;
        }
        out.writerIndex(end);
        routerId = oldRouterId;
        ipv4NextHop = oldIpv4NextHop;
        ipv6NextHop = oldIpv6NextHop;
        defaultPrefix = oldDefaultPrefix;
        return false;
    }

    public boolean isEmpty() {
        return out.writerIndex() == Wire.HEADER_LENGTH;
    }

    public byte[] toBytes() {
        out.setShort(2, out.writerIndex() - Wire.HEADER_LENGTH);
        return ByteBufUtil.getBytes(out);
    }

    private final class Encoder implements Tlv.Visitor {
        @Override
        public void ackRequest(AckRequest request) {
            int start = begin(Wire.ACK_REQUEST);
            out.writeShort(0).writeShort(request.opaque).writeShort(request.interval);
            end(start);
        }

        @Override
        public void ack(Ack ack) {
            int start = begin(Wire.ACK);
            out.writeShort(ack.opaque);
            end(start);
        }

        @Override
        public void hello(Hello hello) {
            int start = begin(Wire.HELLO);
            out.writeShort(hello.unicast ? Wire.HELLO_UNICAST : 0);
            out.writeShort(hello.seqno).writeShort(hello.interval);
            timestamps(hello.timestamp);
            end(start);
        }

        @Override
        public void ihu(Ihu ihu) {
            Address address = ihu.address;
            int start = begin(Wire.IHU);
            out.writeByte(address == null ? 0 : AddressEncoding.of(address).code).writeByte(0);
            out.writeShort(ihu.rxcost).writeShort(ihu.interval);
            if (address != null) {
                address(address);
            }
            timestamps(ihu.originTimestamp, ihu.receiveTimestamp);
            end(start);
        }

        @Override
        public void update(Update update) {
            // Retractions get these too: FRR ignores one that lacks either.
            if (update.routerId != null && !update.routerId.equals(routerId)) {
                routerId = update.routerId;
                int start = begin(Wire.ROUTER_ID);
                out.writeShort(0).writeLong(update.routerId.value());
                end(start);
            }
            Prefix prefix = update.key.destination();
            boolean ipv6 = prefix.family() == Family.IPV6;
            Address nextHop =
                    update.nextHop == null && prefix.family() == source.family()
                            ? source
                            : update.nextHop;
            AddressEncoding encoding = AddressEncoding.of(prefix.family());
            if (nextHop != null) {
                nextHop(nextHop);
                if (nextHop.family() != prefix.family()) {
                    encoding = AddressEncoding.IPV4_VIA_IPV6;
                }
            }

            // IPv4 goes whole: it would save 3 octets at most, and released routers misread it.
            int omitted = ipv6 ? sharedOctets(prefix) : 0;
            // Nor do we count on a router without RFC 9079 to take state from what it ignores.
            boolean setsPrefix = ipv6 && !update.key.isSourceSpecific();
            int start = begin(Wire.UPDATE);
            out.writeByte(encoding.code).writeByte(setsPrefix ? Wire.UPDATE_PREFIX : 0);
            out.writeByte(prefix.length()).writeByte(omitted);
            out.writeShort(update.interval).writeShort(update.seqno).writeShort(update.metric);
            key(update.key, omitted);
            end(start);
            if (setsPrefix) {
                defaultPrefix = prefix;
            }
        }

        @Override
        public void wildcardRetraction(WildcardRetraction retraction) {
            int start = begin(Wire.UPDATE);
            out.writeInt(0).writeShort(retraction.interval).writeShort(retraction.seqno);
            out.writeShort(Metric.INFINITY);
            end(start);
        }

        @Override
        public void routeRequest(RouteRequest request) {
            int start = begin(Wire.ROUTE_REQUEST);
            if (request.key == null) {
                out.writeShort(0);
            } else {
                encodingAndLength(request.key);
                key(request.key, 0);
            }
            end(start);
        }

        @Override
        public void seqnoRequest(SeqnoRequest request) {
            int start = begin(Wire.SEQNO_REQUEST);
            encodingAndLength(request.key);
            out.writeShort(request.seqno).writeByte(request.hopCount).writeByte(0);
            out.writeLong(request.routerId.value());
            key(request.key, 0);
            end(start);
        }

        private void nextHop(Address address) {
            if (address.equals(ipv4NextHop) || address.equals(ipv6NextHop)) {
                return;
            }
            if (address.family() == Family.IPV4) {
                ipv4NextHop = address;
            } else {
                ipv6NextHop = address;
            }
            int start = begin(Wire.NEXT_HOP);
            out.writeByte(AddressEncoding.of(address).code).writeByte(0);
            address(address);
            end(start);
        }

        private int sharedOctets(Prefix prefix) {
            if (defaultPrefix == null) {
                return 0;
            }
            int limit =
                    AddressEncoding.octetsFor(Math.min(prefix.length(), defaultPrefix.length()));
            int shared = 0;
            while (shared < limit
                    && prefix.address().octet(shared) == defaultPrefix.address().octet(shared)) {
                shared++;
            }
            return shared;
        }

        private void encodingAndLength(RouteKey key) {
            out.writeByte(AddressEncoding.of(key.family()).code);
            out.writeByte(key.destination().length());
        }

        private void key(RouteKey key, int omitted) {
            prefix(key.destination(), omitted);
            if (key.isSourceSpecific()) {
                int start = begin(Wire.SUB_SOURCE_PREFIX);
                out.writeByte(key.source().length());
                prefix(key.source(), 0);
                end(start);
            }
        }

        private void address(Address address) {
            prefix(Prefix.host(address), AddressEncoding.of(address).implied);
        }

        private void prefix(Prefix prefix, int omitted) {
            for (int i = omitted; i < AddressEncoding.octetsFor(prefix.length()); i++) {
                out.writeByte(prefix.address().octet(i));
            }
        }

        private void timestamps(long... timestamps) {
            if (timestamps[0] != Tlv.NO_TIMESTAMP) {
                int start = begin(Wire.SUB_TIMESTAMP);
                for (long timestamp : timestamps) {
                    out.writeInt((int) timestamp);
                }
                end(start);
            }
        }

        /** Opens a TLV or sub-TLV, and returns where its body starts. */
        private int begin(int type) {
            return out.writeByte(type).writeByte(0).writerIndex();
        }

        private void end(int start) {
            out.setByte(start - 1, out.writerIndex() - start);
        }
    }
}
