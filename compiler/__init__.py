"""Syntax tree and data to optimized IR: expansion, layout and passes."""
