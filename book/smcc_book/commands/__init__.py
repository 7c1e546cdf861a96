"""The subcommands of `smcc` that measure, build and serve the book."""
