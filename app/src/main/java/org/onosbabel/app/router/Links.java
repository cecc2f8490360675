package org.onosbabel.app.router;

import java.util.function.Consumer;
import org.onlab.packet.MacAddress;
import org.onosbabel.app.config.Port;
import org.onosbabel.app.config.Ports;
import org.onosbabel.app.packet.Datagram;
import org.onosbabel.app.packet.Frames;

/** The switch's working ports, and the way out of them. */
final class Links {
    private final Datapath datapath;
    private Ports ports = Ports.NONE;
    private boolean connected;

    Links(Datapath datapath) {
        this.datapath = datapath;
    }

    Ports ports() {
        return ports;
    }

    void setPorts(Ports next) {
        ports = next;
    }

    boolean isConnected() {
        return connected;
    }

    void setConnected(boolean value) {
        connected = value;
    }

    /** Runs the action unless the port has gone since its caller last heard. */
    void onPort(long id, Consumer<Port> action) {
        Port port = ports.get(id);
        if (port != null) {
            action.accept(port);
        }
    }

    void emit(Port port, byte[] frame) {
        if (connected) {
            datapath.emit(port.number, Frames.tagged(frame, port.vlan));
        }
    }

    void emit(Port port, MacAddress to, Datagram packet) {
        packet.frames(port.mac, to, port.config.options.mtu).forEach(frame -> emit(port, frame));
    }
}
