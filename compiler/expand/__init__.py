"""Runs the logic of a template over data, and gives a document."""
