"""One module for each subcommand of `rspt`."""
