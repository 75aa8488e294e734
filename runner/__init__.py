"""Delivers jobs to printers, and says what happened."""
