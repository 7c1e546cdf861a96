"""The local searches that improve an answer."""
