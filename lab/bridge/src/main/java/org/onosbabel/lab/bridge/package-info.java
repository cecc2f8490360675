/** A layer-2 application that knows nothing of Babel. */
package org.onosbabel.lab.bridge;
