/**
 * Reads Nihon Kohden recordings: samples (.EEG), electrode names (.21E), annotations (.LOG) and the
 * patient (.PNT). Start with {@link io.ictus.ingest.nihonkohden.NihonKohden}.
 */
@NullMarked
package io.ictus.ingest.nihonkohden;

import org.jspecify.annotations.NullMarked;
