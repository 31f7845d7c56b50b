/**
 * The commands that run and look after the service: {@code demo}, {@code serve}, {@code alerts} and
 * {@code token}.
 */
@NullMarked
package io.ictus.cli.serve;

import org.jspecify.annotations.NullMarked;
