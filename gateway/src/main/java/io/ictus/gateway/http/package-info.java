/** The web server, its access control and the parsing of requests. */
@NullMarked
package io.ictus.gateway.http;

import org.jspecify.annotations.NullMarked;
