"""Finds out what a printer is without printing, and lists the printers of this computer."""
