/** The application's network configuration. docs/configuration.md is its reference. */
package org.onosbabel.app.config;
