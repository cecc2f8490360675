/** The codec and the speaker alone, under JMH. */
package org.onosbabel.lab.bench.micro;
