/** Network namespaces and processes that never outlive the JVM that made them. */
package org.onosbabel.lab.sandbox;
