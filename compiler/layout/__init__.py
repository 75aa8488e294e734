"""Measures a document in a printer's dots, places every run, and lowers what the printer lacks."""
