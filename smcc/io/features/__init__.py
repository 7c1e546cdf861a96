"""Read feature vectors."""
