/**
 * Protects live sessions against competing sources, broker outages and restarts.
 *
 * <p>Start with {@link io.ictus.ingest.live.Spool}, which keeps records on disk until the broker
 * has them. {@link io.ictus.ingest.live.Bookmark} lets a restarted process continue its session,
 * and {@link io.ictus.ingest.live.BedClaim} ensures that a bed has only one live source. A spool
 * sends only while its claim is held, so a source can start without the broker.
 */
@NullMarked
package io.ictus.ingest.live;

import org.jspecify.annotations.NullMarked;
