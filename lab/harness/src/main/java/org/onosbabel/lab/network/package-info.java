/** A running topology: its switches, routers and hosts, and ways to watch their traffic. */
package org.onosbabel.lab.network;
