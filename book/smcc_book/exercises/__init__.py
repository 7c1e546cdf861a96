"""Check an algorithm that a reader wrote."""
