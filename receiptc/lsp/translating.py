"""Turns the answers about a draft into the protocol's types."""

from collections.abc import Mapping

from lsprotocol import types

from receiptc.authoring.completion import Completions, Kind
from receiptc.authoring.draft import Draft, Edit, Position, Range
from receiptc.authoring.findings import Finding

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
_KINDS: Mapping[Kind, types.CompletionItemKind] = {
    "statement": types.CompletionItemKind.Keyword,
    "component": types.CompletionItemKind.Function,
    "attribute": types.CompletionItemKind.Property,
    "value": types.CompletionItemKind.EnumMember,
    "tag": types.CompletionItemKind.Keyword,
    "file": types.CompletionItemKind.File,
    "block": types.CompletionItemKind.Module,
    "variable": types.CompletionItemKind.Variable,
    "field": types.CompletionItemKind.Field,
    "filter": types.CompletionItemKind.Function,
    "test": types.CompletionItemKind.Function,
    "function": types.CompletionItemKind.Function,
    "keyword": types.CompletionItemKind.Keyword,
}


def markdown(text: str) -> types.MarkupContent:
    return types.MarkupContent(types.MarkupKind.Markdown, text)


class Translator:
    """For one draft. The editor counts columns in the code units of `encoding`."""

    def __init__(self, draft: Draft, encoding: str) -> None:
        self.draft = draft
        self._encoding = encoding

    def position_from(self, position: types.Position) -> Position:
        return self.draft.from_units(Position(position.line, position.character), self._encoding)

    def range(self, range: Range) -> types.Range:
        start, end = (types.Position(*self.draft.to_units(position, self._encoding)) for position in range)
        return types.Range(start, end)

    def edit(self, edit: Edit) -> types.TextEdit:
        return types.TextEdit(self.range(edit.range), edit.text)

    def diagnostic(self, finding: Finding, printers: int) -> types.Diagnostic:
        """`printers` is the number of printers that the draft was checked for."""
        message = finding.message(self.draft)
        if 0 < len(finding.printers) < printers:
            message += f"\non: {', '.join(finding.printers)}"
        return types.Diagnostic(self.range(finding.range), message, _SEVERITIES[finding.severity], source="receiptc")

    def completions(self, completions: Completions) -> list[types.CompletionItem]:
        place = self.range(completions.range)
        return [
            types.CompletionItem(
                item.label,
                kind=_KINDS[item.kind],
                detail=item.detail or None,
                documentation=markdown(item.help) if item.help else None,
                sort_text=f"{number:04}",
                text_edit=types.TextEdit(place, item.text),
            )
            for number, item in enumerate(completions.items)
        ]
