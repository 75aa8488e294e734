"""Turns ReceiptLine documents into the same documents that templates expand to."""
