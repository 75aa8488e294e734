"""Source text to syntax tree, and the error types and limits that every later stage shares."""
