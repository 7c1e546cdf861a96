"""The chapter on tightness, which is too long for one module."""
