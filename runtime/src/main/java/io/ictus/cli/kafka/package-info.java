/** The embedded broker, and the wiring that runs Ictus's stages against any broker. */
@NullMarked
package io.ictus.cli.kafka;

import org.jspecify.annotations.NullMarked;
