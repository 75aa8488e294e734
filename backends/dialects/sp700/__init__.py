"""Star Mode on the SP700 and SP500 dot-matrix printers, which builds on the language of the SP300."""
