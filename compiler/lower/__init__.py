"""Turns a frame into the IR, taking for each part the cheapest form that prints it truly.

The forms are lines of the printer's own text, its page mode, and bitmaps.
"""
