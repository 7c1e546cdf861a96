"""All that the book's pages import. `chapters` has one module for each of them."""
