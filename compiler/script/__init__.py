"""Runs the statements of a `.rcpt` template over data, which gives a document."""
