"""A file for each command. Each imports heavy modules as it runs, so that --help is quick."""
