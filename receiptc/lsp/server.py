"""The requests and notifications that the language server answers."""

import asyncio
import os
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from typing import Any, NamedTuple

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from receiptc.authoring.completion import complete
from receiptc.authoring.diagnosing import DEFAULT_PRINTERS, diagnose
from receiptc.authoring.draft import Draft, Edit, Position, Range
from receiptc.authoring.findings import Finding, finding_of
from receiptc.authoring.formatting import format_text
from receiptc.authoring.navigation import definition, hover
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Limits
from receiptc.core.source import read_text
from receiptc.lsp.translating import Translator, markdown
from receiptc.pipeline.data import parse_data, sample_beside

# A draft is checked once the typing has paused for this long.
_PAUSE_SECONDS = 0.1
_TRIGGERS = [".", "|", "=", "<", "/", '"']
_WATCHED = "**/*.{json,rcpt}"


class Settings(NamedTuple):
    printers: tuple[str, ...]
    search_paths: tuple[str, ...]
    limits: Limits


class _Editor:
    """What the server knows of one editor's documents. Each public method answers one kind of message."""

    def __init__(self, server: LanguageServer, settings: Settings) -> None:
        self._server = server
        self._settings = settings
        self._printers = settings.printers or DEFAULT_PRINTERS
        self._waiting: dict[str, asyncio.TimerHandle] = {}
        # The latest findings of each document, with the text that they are about.
        self._findings: dict[str, tuple[str, list[Finding]]] = {}

    def initialized(self, params: types.InitializedParams) -> None:
        workspace = self._server.client_capabilities.workspace
        watching = workspace.did_change_watched_files if workspace else None
        if watching and watching.dynamic_registration:
            options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher(_WATCHED)])
            registration = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            self._server.client_register_capability(types.RegistrationParams([registration]))

    def changed(self, params: types.DidOpenTextDocumentParams | types.DidChangeTextDocumentParams) -> None:
        self._check_soon(params.text_document.uri)

    def files_changed(self, params: types.DidSaveTextDocumentParams | types.DidChangeWatchedFilesParams) -> None:
        """Any open template may read the file that has changed."""
        for document in self._server.workspace.text_documents.values():
            self._check_soon(document.uri)

    def closed(self, params: types.DidCloseTextDocumentParams) -> None:
        uri = params.text_document.uri
        if uri in self._waiting:
            self._waiting.pop(uri).cancel()
        self._findings.pop(uri, None)
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def completion(self, params: types.CompletionParams) -> list[types.CompletionItem]:
        translator = self._translator(params.text_document.uri)
        return translator.completions(complete(translator.draft, translator.position_from(params.position)))

    def hover(self, params: types.HoverParams) -> types.Hover | None:
        translator = self._translator(params.text_document.uri)
        found = hover(translator.draft, translator.position_from(params.position))
        return types.Hover(markdown(found.help), translator.range(found.range)) if found else None

    def definition(self, params: types.DefinitionParams) -> types.Location | None:
        uri = params.text_document.uri
        translator = self._translator(uri)
        found = definition(translator.draft, translator.position_from(params.position))
        if found is None:
            return None
        column = Draft(found.line).to_units(Position(0, found.position.column), self._encoding()).column
        place = types.Position(found.position.line, column)
        target = uri if found.file == translator.draft.name else from_fs_path(found.file)
        return types.Location(target or uri, types.Range(place, place))

    def formatting(self, params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        translator = self._translator(params.text_document.uri)
        draft = translator.draft
        try:
            formatted = format_text(draft)
        except ReceiptError:
            # The error is among the diagnostics already, and a dialog at each save would only annoy.
            return None
        if formatted == draft.text:
            return []
        return [translator.edit(Edit(draft.range(0, len(draft.plain.text)), formatted))]

    def quick_fixes(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        uri = params.text_document.uri
        translator = self._translator(uri)
        if self._findings.get(uri, (None,))[0] != translator.draft.text:
            self._check(uri)
        asked = Range(translator.position_from(params.range.start), translator.position_from(params.range.end))
        return [
            types.CodeAction(
                fix.title,
                types.CodeActionKind.QuickFix,
                [translator.diagnostic(finding, len(self._printers))],
                is_preferred=True,
                edit=types.WorkspaceEdit({uri: [translator.edit(fix.edit)]}),
            )
            for finding in self._findings[uri][1]
            if finding.range.start <= asked.end and asked.start <= finding.range.end
            for fix in finding.fixes
        ]

    def _encoding(self) -> str:
        encoding = self._server.workspace.position_encoding or types.PositionEncodingKind.Utf16
        return types.PositionEncodingKind(encoding).value

    def _draft(self, uri: str) -> tuple[Draft, ReceiptError | None]:
        """A document with its sample data, and the error if that data cannot be read."""
        text = self._server.workspace.get_text_document(uri).source
        path = to_fs_path(uri) if uri.startswith("file:") else None
        _, search_paths, limits = self._settings
        draft = Draft(text, path or "<untitled>", search_paths=search_paths, limits=limits)
        if not path or not os.path.isfile(sample_beside(path)):
            return draft, None
        sample = sample_beside(path)
        try:
            return replace(draft, data=parse_data(read_text(sample, limits, "data_bytes"), str(sample), limits)), None
        except ReceiptError as error:
            return draft, error

    def _translator(self, uri: str) -> Translator:
        return Translator(self._draft(uri)[0], self._encoding())

    def _check_soon(self, uri: str) -> None:
        if uri in self._waiting:
            self._waiting[uri].cancel()
        self._waiting[uri] = asyncio.get_running_loop().call_later(_PAUSE_SECONDS, self._check, uri)

    def _check(self, uri: str) -> None:
        draft, data_error = self._draft(uri)
        findings = diagnose(draft, self._printers)
        if data_error:
            findings.insert(0, finding_of(data_error.diagnostic, draft))
        self._findings[uri] = draft.text, findings
        translator = Translator(draft, self._encoding())
        diagnostics = [translator.diagnostic(finding, len(self._printers)) for finding in findings]
        edition = self._server.workspace.get_text_document(uri).version
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics, edition))


def make_server(settings: Settings) -> LanguageServer:
    """A server that is ready to be started."""
    # Templates are short, and whole texts cannot drift apart from the editor's as a series of edits can.
    server = LanguageServer("receiptc", version("receiptc"), types.TextDocumentSyncKind.Full)
    editor = _Editor(server, settings)
    features: list[tuple[str, Any, Any]] = [
        (types.INITIALIZED, editor.initialized, None),
        (types.TEXT_DOCUMENT_DID_OPEN, editor.changed, None),
        (types.TEXT_DOCUMENT_DID_CHANGE, editor.changed, None),
        (types.TEXT_DOCUMENT_DID_SAVE, editor.files_changed, None),
        (types.WORKSPACE_DID_CHANGE_WATCHED_FILES, editor.files_changed, None),
        (types.TEXT_DOCUMENT_DID_CLOSE, editor.closed, None),
        (types.TEXT_DOCUMENT_COMPLETION, editor.completion, types.CompletionOptions(_TRIGGERS)),
        (types.TEXT_DOCUMENT_HOVER, editor.hover, None),
        (types.TEXT_DOCUMENT_DEFINITION, editor.definition, None),
        (types.TEXT_DOCUMENT_FORMATTING, editor.formatting, None),
        (types.TEXT_DOCUMENT_CODE_ACTION, editor.quick_fixes, types.CodeActionOptions([types.CodeActionKind.QuickFix])),
    ]
    for name, method, options in features:
        # pygls sets attributes on a handler, which a bound method does not allow.
        server.feature(name, options)(partial(method))
    return server
