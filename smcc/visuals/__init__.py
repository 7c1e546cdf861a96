"""The tables, colours and pictures that chapters, experiments and commands share."""
