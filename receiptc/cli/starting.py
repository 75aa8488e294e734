"""`receiptc new`, which copies a receipt or a component out of the library."""

from pathlib import Path

import click

from receiptc.compiler.script.files import LIBRARY_PREFIX, library_folder
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.pipeline.data import sample_beside
from receiptc.pipeline.library import library_receipts, summary_of
from receiptc.pipeline.output import write_file

_SAMPLE_ENDING = "_sale"
# These only serve other components, which would go on using the library's.
_NOT_COPIED = ("checks", "retail", "till")


def _receipts() -> dict[str, list[Path]]:
    """Each complete receipt's template and sample data."""
    return {path.stem: [path, sample_beside(path)] for path in library_receipts()}


def _components() -> dict[str, list[Path]]:
    """Each component's file. That of a fiscal block is followed by a sample receipt and its data."""
    components = {}
    for path in sorted(library_folder().glob("*.rcpt")):
        if not sample_beside(path).exists() and path.stem not in _NOT_COPIED:
            components[path.stem] = [path]
    for data in sorted(library_folder().glob("fiscal/*.json")):
        name = data.stem.removesuffix(_SAMPLE_ENDING)
        components[name] = [data.with_name(f"{name}.rcpt"), data.with_suffix(".rcpt"), data]
    return components


def _next_step(copies: list[Path]) -> str:
    if len(copies) > 1:
        template, data = copies[-2:]
        return f"now run:\n  receiptc preview {template} -d {data}"
    name = copies[0].stem
    if name == "sums":
        return f'in your own copy of a receipt, replace "{LIBRARY_PREFIX}sums" with "sums"'
    return f'in a template beside it, write this below any line that names the library:\n  import "{name}"'


@click.command("new")
@click.argument("name", required=False)
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default=".")
@click.option("--components", is_flag=True, help="List the components and the fiscal blocks, not the receipts.")
def new_command(name: str | None, folder: Path, components: bool) -> None:
    """Copy a complete receipt with its sample data, or a component, out of the library; or list them."""
    if name is None:
        for stem, files in (_components() if components else _receipts()).items():
            summary = summary_of(files[0].read_text(encoding="utf-8"))
            click.echo(f"{stem:17}{summary}")
        return
    offered = _receipts() | _components()
    stem = name.removeprefix(LIBRARY_PREFIX).removeprefix("fiscal/").removesuffix(".rcpt").replace("-", "_")
    if stem not in offered:
        raise ReceiptError(f"the library has no receipt or component '{name}'", hint=suggest(stem, offered))
    copies = {folder / original.name: original for original in offered[stem]}
    for copy in copies:
        if copy.exists() or copy.is_symlink():
            raise ReceiptError("this file already exists", Location(str(copy)), "name another folder")
    for copy, original in copies.items():
        write_file(copy, original.read_bytes())
    *others, last = map(str, copies)
    written = f"{', '.join(others)} and {last}" if others else last
    click.echo(f"wrote {written}; {_next_step(list(copies))}")
