/**
 * Reads recordings that are text tables, such as CSV, and provides the text parsing that other
 * formats share.
 *
 * <p>Start with {@link io.ictus.ingest.text.TextReader}. It uses {@code TableShape} to find the
 * delimiter and headings, {@code Columns} to classify the columns, {@code Rows} to read the rows,
 * and {@code Timing} to find the sampling rate.
 */
@NullMarked
package io.ictus.ingest.text;

import org.jspecify.annotations.NullMarked;
