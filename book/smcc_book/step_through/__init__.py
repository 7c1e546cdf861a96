"""Turn a trace into scenes with captions, and play them."""
