"""From a file's bytes to rows of cells: the layer under both kinds of reader."""
