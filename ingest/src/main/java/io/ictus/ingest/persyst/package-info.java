/**
 * Reads Persyst recordings: a text header (.lay) and a file of binary samples (.dat). Start with
 * {@link io.ictus.ingest.persyst.Persyst}.
 */
@NullMarked
package io.ictus.ingest.persyst;

import org.jspecify.annotations.NullMarked;
