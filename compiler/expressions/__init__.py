"""Jinja expressions, compiled to exact and bounded Python functions. This package knows no statements.

`values` decides what a value from data is. Operators, comparisons, lookups and filters all ask it.
"""
