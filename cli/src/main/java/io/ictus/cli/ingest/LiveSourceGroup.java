package io.ictus.cli.ingest;

import picocli.CommandLine.Command;

/** Only groups the live sources, each of which is a subcommand. */
@Command(
    name = "ingest",
    description = "Publish a live source to a bed.",
    synopsisSubcommandLabel = "SOURCE")
final class LiveSourceGroup {}
