/** From a score each second to one alert for each seizure. */
@NullMarked
package io.ictus.model.alert;

import org.jspecify.annotations.NullMarked;
