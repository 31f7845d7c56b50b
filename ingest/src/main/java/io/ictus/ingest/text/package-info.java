/** Text as people and spreadsheets save it, and recordings that are tables of numbers. */
@NullMarked
package io.ictus.ingest.text;

import org.jspecify.annotations.NullMarked;
