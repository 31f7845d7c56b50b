/**
 * Scores frames with a model and turns the scores into alerts.
 *
 * <pre>
 * eeg.frames -> consumer -> Disruptor -> batches across beds -> Scorer -> eeg.scores
 *                       (server.ModelServer)              (DJL, ONNX Runtime)
 * eeg.scores -> AlertPolicy for each session -> eeg.alerts
 *               (server.AlertTopology)
 * </pre>
 *
 * <p>Start with {@link io.ictus.model.Detector}, which runs the same signal path, scorer and alert
 * policy in one process, without Kafka. {@link io.ictus.model.Ward} decides which models score
 * which bed.
 */
@NullMarked
package io.ictus.model;

import org.jspecify.annotations.NullMarked;
