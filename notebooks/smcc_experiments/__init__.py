"""The experiments: which runs make up each figure, how they are measured, and their rows."""
