/** The lab's ONOS, seen from outside: its process, its log and its REST API. */
package org.onosbabel.lab.controller;
