"""Measures blocks in a printer's dots and places them, which gives a frame. It knows no printer commands."""
