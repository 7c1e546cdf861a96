"""Record the decisions of a real run."""
