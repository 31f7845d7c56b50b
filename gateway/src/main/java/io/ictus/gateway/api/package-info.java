/** The routes. {@code openapi.yaml} describes them. */
@NullMarked
package io.ictus.gateway.api;

import org.jspecify.annotations.NullMarked;
