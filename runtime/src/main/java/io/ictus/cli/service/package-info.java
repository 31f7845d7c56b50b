/** Puts the stages and the web server together as one process. */
@NullMarked
package io.ictus.cli.service;

import org.jspecify.annotations.NullMarked;
