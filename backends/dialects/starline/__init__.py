"""Star Line Mode and StarPRNT, which differ mainly in their image commands."""
