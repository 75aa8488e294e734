"""Components and complete receipts, which templates reach as "std/NAME"."""
