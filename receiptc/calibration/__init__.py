"""Finds a printer's profile from what its owner sees on the paper. `steps.calibrate` is the whole dialogue."""
