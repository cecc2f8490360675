package org.onosbabel.lab.provider;

/**
 * Something that the lab's provider refuses, rather than send a switch a rule with part of it left
 * out. ONOS marks a rule as failed when its provider throws this class's parent.
 */
final class UntranslatableException extends UnsupportedOperationException {
    private static final long serialVersionUID = 1L;

    UntranslatableException(Object what) {
        super("The lab's OpenFlow provider cannot translate " + what);
    }
}
