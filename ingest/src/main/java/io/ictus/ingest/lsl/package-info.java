/**
 * Reads Lab Streaming Layer (LSL) streams, live or recorded.
 *
 * <p>Start with {@link io.ictus.ingest.lsl.LslReader} for a live stream, which it reads through the
 * native library liblsl, or with {@link io.ictus.ingest.lsl.XdfReader} for an XDF file. In LSL's
 * terms, an outlet sends a stream and an inlet receives it.
 */
@NullMarked
package io.ictus.ingest.lsl;

import org.jspecify.annotations.NullMarked;
