"""For a problem of your own: the best answer that we can find, and a proof of its quality."""
