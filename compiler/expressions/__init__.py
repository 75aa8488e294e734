"""The expressions inside a template. This part knows no statements."""
