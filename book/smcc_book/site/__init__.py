"""The built site: its Sphinx extension, and the Python that runs in a reader's browser."""
