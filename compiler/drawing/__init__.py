"""Draws what a printer cannot print itself: glyphs, shaped text and pictures."""
