/** The storage node of the lab's cluster. */
package org.onosbabel.lab.storage;
