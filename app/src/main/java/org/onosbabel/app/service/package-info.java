/** Answers the exported service from the routers' own state. */
package org.onosbabel.app.service;
