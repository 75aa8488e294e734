"""The printer languages, a folder each."""
