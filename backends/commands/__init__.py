"""Commands as tables, which drive encoding, decoding and listings."""
