/** The options, and the checks of options, that commands in several packages share. */
@NullMarked
package io.ictus.cli.options;

import org.jspecify.annotations.NullMarked;
