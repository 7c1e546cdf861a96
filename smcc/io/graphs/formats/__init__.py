"""One reader for each graph format. Each is `read(text, options) -> Listing`."""
