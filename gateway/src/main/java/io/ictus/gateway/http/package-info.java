/** The web server, and who may ask it what. */
@NullMarked
package io.ictus.gateway.http;

import org.jspecify.annotations.NullMarked;
