/**
 * What a live source needs beyond a file: a bed of its own, and somewhere to wait for the broker.
 */
@NullMarked
package io.ictus.ingest.live;

import org.jspecify.annotations.NullMarked;
