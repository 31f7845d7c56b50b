/**
 * Turns what was found in some hours of EEG into one HTML page, which has no script and fetches
 * nothing. This package is not an API.
 *
 * <p>Start with {@code Findings}, which the command line and the gateway fill in, and {@code
 * ReportPage}, which lays them out. Every element is built with j2html, which escapes all text.
 */
@NullMarked
package io.ictus.report;

import org.jspecify.annotations.NullMarked;
