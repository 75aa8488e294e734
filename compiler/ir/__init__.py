"""The intermediate representation: its operations, a readable dump, and a check of its invariants."""
