"""Evaluate both sides of each inequality in a proof."""
