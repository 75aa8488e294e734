"""Blocks for tax authorities, each with a sample sale."""
