/**
 * The records of the topics that programs read and write, generated from {@code ictus.avdl}. They
 * are mutable and not thread-safe. Their schemas are frozen.
 */
@API(status = STABLE)
package io.ictus.schemas.event;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;
