"""One picture for each idea of a chapter, drawn from a real run."""
