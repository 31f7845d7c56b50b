/**
 * Who is in which bed, as {@code eeg.stays} says. Gateways and model servers each read that topic
 * into {@link io.ictus.schemas.stay.Stays}, and so come to the same answer.
 */
@NullMarked
package io.ictus.schemas.stay;

import org.jspecify.annotations.NullMarked;
