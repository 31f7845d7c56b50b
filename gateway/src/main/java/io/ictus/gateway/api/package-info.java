/** The routes of the HTTP API and the ward page. {@code openapi.yaml} describes them. */
@NullMarked
package io.ictus.gateway.api;

import org.jspecify.annotations.NullMarked;
