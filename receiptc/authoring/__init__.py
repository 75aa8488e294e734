"""What helps a person to write a template, as plain functions of a `Draft`.

`check`, `fmt`, `schema`, the language server and the live preview all get their answers here. None of it is public API.
"""
