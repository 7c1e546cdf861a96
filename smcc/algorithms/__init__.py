"""The paper's algorithms, one to a file, and their helpers."""
