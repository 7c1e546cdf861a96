"""Read a graph: `reader` picks a format, which lists the edges for `merging`."""
