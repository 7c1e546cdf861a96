"""One algorithm on a reader's input: its run, its proof, and how bad the input is."""
