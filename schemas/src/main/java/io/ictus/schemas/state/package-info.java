/** The records in which Ictus keeps its own state, generated from {@code ictus.avdl}. */
@API(status = INTERNAL)
package io.ictus.schemas.state;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
