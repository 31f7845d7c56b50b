/** The commands that read recordings without a broker: {@code detect} and {@code inspect}. */
@NullMarked
package io.ictus.cli.detect;

import org.jspecify.annotations.NullMarked;
