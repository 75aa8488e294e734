"""The live preview: a page on loopback, and the files behind it."""
