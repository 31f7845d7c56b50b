/** Lab Streaming Layer: live streams through liblsl, and the XDF files that record them. */
@NullMarked
package io.ictus.ingest.lsl;

import org.jspecify.annotations.NullMarked;
