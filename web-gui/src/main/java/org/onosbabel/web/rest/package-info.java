/** Everything under /onos/babel/: the REST API, and the files of the web page. */
package org.onosbabel.web.rest;
