"""Large image sets: matrix products in single precision rule out most images at once."""
