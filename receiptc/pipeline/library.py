"""The library's receipts, for whatever offers them to a user."""

from pathlib import Path

from receiptc.compiler.script.files import library_folder


def library_receipts() -> list[Path]:
    """The templates of the complete receipts, by name. Unlike a component, each has sample data."""
    return [sample.with_suffix(".rcpt") for sample in sorted(library_folder().glob("*.json"))]


def summary_of(source: str) -> str:
    """The comment in a template's first line."""
    return source.partition("\n")[0].lstrip("# ")
