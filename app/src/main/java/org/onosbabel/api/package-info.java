/** What other applications, the shell and REST use. It stays compatible in every release. */
package org.onosbabel.api;
