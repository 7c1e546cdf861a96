"""Inline SVG that follows the page's theme, and moves with no kernel and no network."""
