"""The code behind the book's pages. Start with `chapters`."""
