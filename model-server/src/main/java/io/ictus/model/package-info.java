/**
 * Scores frames and decides when to alert.
 *
 * <pre>
 * eeg.frames -> consumer -> Disruptor -> batches across beds -> Scorer -> eeg.scores
 *                       (server.ModelServer)              (DJL, ONNX Runtime)
 * eeg.scores -> AlertPolicy for each session -> eeg.alerts
 *               (server.AlertTopology)
 * </pre>
 *
 * <p>{@link io.ictus.model.Detector} joins the same signal path, scorer and policy without Kafka.
 */
@NullMarked
package io.ictus.model;

import org.jspecify.annotations.NullMarked;
