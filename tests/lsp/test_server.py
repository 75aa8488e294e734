"""Drives `receiptc lsp` over its standard input and output, as an editor does."""

import asyncio
import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from receiptc.compiler.script.files import library_folder

pytestmark = pytest.mark.asyncio(loop_scope="module")
COMMAND = [sys.executable, "-m", "receiptc", "lsp", "-p", "wincor-th180", "-p", "star-sp300"]
DATA = '{"shop": {"name": "Café"}, "items": [{"name": "Tea", "price": 2.5}]}'


@pytest_lsp.fixture(
    scope="module",
    loop_scope="module",
    params=[("visual-studio-code", "utf-16"), ("neovim", "utf-8")],
    ids=lambda pair: pair[0],
    config=ClientServerConfig(server_command=COMMAND),
)
async def client(request, lsp_client: LanguageClient):
    name, lsp_client.encoding = request.param
    capabilities = client_capabilities(name)
    capabilities.general = types.GeneralClientCapabilities(position_encodings=[lsp_client.encoding])
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    result = await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    assert result.capabilities.position_encoding == lsp_client.encoding
    yield
    await lsp_client.shutdown_session()


class Buffer:
    """A file that is open in the editor. It counts columns by itself, in the encoding that was agreed."""

    def __init__(self, client, path):
        self.client, self.path, self.uri = client, path, path.as_uri()
        self.id = types.TextDocumentIdentifier(self.uri)
        self.codec, self.unit = ("utf-8", 1) if client.encoding == "utf-8" else ("utf-16-le", 2)
        self.text, self.version = "", 0
        client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(self.uri, "rcpt", 0, "")))

    def type(self, marked):
        """Replaces the text, and gives the position of the mark ¦ in it, or of its end."""
        *above, line = marked.partition("¦")[0].split("\n")
        self.text = marked.replace("¦", "")
        self.version += 1
        change = types.TextDocumentContentChangeWholeDocument(self.text)
        versioned = types.VersionedTextDocumentIdentifier(uri=self.uri, version=self.version)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [change]))
        return types.Position(len(above), len(line.encode(self.codec)) // self.unit)

    def offset(self, position):
        lines = self.text.split("\n")
        before = lines[position.line].encode(self.codec)[: position.character * self.unit].decode(self.codec)
        return sum(len(line) + 1 for line in lines[: position.line]) + len(before)

    def at(self, range):
        return self.text[self.offset(range.start) : self.offset(range.end)]

    def edited(self, edit):
        return self.text[: self.offset(edit.range.start)] + edit.new_text + self.text[self.offset(edit.range.end) :]

    async def diagnostics(self):
        while True:
            published = self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
            params = await asyncio.wait_for(published, 30)
            if (params.uri, params.version) == (self.uri, self.version):
                return list(params.diagnostics)

    async def completions(self, marked):
        items = await self.client.text_document_completion_async(types.CompletionParams(self.id, self.type(marked)))
        return {item.label: item for item in items}


@pytest.fixture
def buffer(client, tmp_path):
    path = tmp_path / "my shop" / "café.rcpt"
    path.parent.mkdir()
    path.with_suffix(".json").write_text(DATA, encoding="utf-8")
    opened = Buffer(client, path)
    yield opened
    client.text_document_did_close(types.DidCloseTextDocumentParams(opened.id))


async def test_all_errors_have_their_places_and_quick_fixes(client, buffer):
    buffer.type('text "😀𝓙" blod\r\nqrcode "x"\r\nfor item in items:\r\n  text "😀 {{ item.prize }}<br>"\r\n')
    diagnostics = await buffer.diagnostics()
    assert [(buffer.at(found.range), found.severity) for found in diagnostics] == [
        ("blod", 1),
        ("qrcode", 1),
        ("prize", 1),
        ("<br>", 3),
    ]
    for found in reversed(diagnostics):
        asked = types.CodeActionParams(buffer.id, found.range, types.CodeActionContext([found]))
        [action] = await client.text_document_code_action_async(asked)
        buffer.type(buffer.edited(action.edit.changes[buffer.uri][0]))
    assert buffer.text == 'text "😀𝓙" bold\r\nqr "x"\r\nfor item in items:\r\n  text "😀 {{ item.price }}\\n"\r\n'


async def test_the_sample_data_is_read_again_when_it_changes(client, buffer):
    async def with_data(text):
        buffer.path.with_suffix(".json").write_text(text)
        event = types.FileEvent(buffer.path.with_suffix(".json").as_uri(), types.FileChangeType.Changed)
        client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
        return [found.message for found in await buffer.diagnostics()]

    buffer.type('text "{{ cashier }}"')
    assert "'cashier' is not defined" in (await buffer.diagnostics())[0].message
    assert await with_data('{"cashier": "A"}') == []
    [message] = await with_data('{"cashier": ')
    assert "café.json:1:13: this is not valid JSON" in message


async def test_an_error_names_the_printers_that_have_it(buffer):
    buffer.type("formfeed")
    [found] = await buffer.diagnostics()
    assert found.message.endswith("on: wincor-th180")


async def test_completion(buffer):
    items = await buffer.completions('for item in items:\n  row "😀 {{ item.pr¦')
    assert list(items) == ["name", "price"]
    assert buffer.edited(items["price"].text_edit).endswith('"😀 {{ item.price')
    items = await buffer.completions('qr "😀" ¦')
    assert "ec" in items
    assert "bold" not in items


async def test_hover_and_definition(client, buffer):
    place = buffer.type('text "😀 {{ 1 | mo¦ney }}"')
    hover = await client.text_document_hover_async(types.HoverParams(buffer.id, place))
    assert buffer.at(hover.range) == "money"
    assert "rounded half up" in hover.contents.value
    place = buffer.type('import "std/header"\nhea¦der(shop)')
    target = await client.text_document_definition_async(types.DefinitionParams(buffer.id, place))
    assert target.uri == (library_folder() / "header.rcpt").as_uri()
    place = buffer.type("def 𝓙(a):\n  feed {{ ¦a }}")
    target = await client.text_document_definition_async(types.DefinitionParams(buffer.id, place))
    assert (target.uri, buffer.offset(target.range.start)) == (buffer.uri, 6)


async def test_formatting(client, buffer):
    asked = types.DocumentFormattingParams(buffer.id, types.FormattingOptions(4, True))
    buffer.type('box :\r\n\ttext  "\u2028😀{{a|upper}}"')
    [edit] = await client.text_document_formatting_async(asked)
    assert buffer.edited(edit) == 'box:\r\n  text "\u2028😀{{ a | upper }}"\r\n'
    buffer.type('text "never closed')
    assert await client.text_document_formatting_async(asked) is None


async def test_each_keystroke_is_answered(client, buffer):
    text = 'table columns=[*, 9 right]:\n  for i in items:\n    row "😀 <b>{{ i.name }}</b>" "{{ i["price"] | money }}"'
    for length in range(len(text) + 1):
        await buffer.completions(text[:length])
        beyond = types.Position(length % 5, length)
        await client.text_document_hover_async(types.HoverParams(buffer.id, beyond))
    buffer.type(text.replace("😀", ""))
    assert await buffer.diagnostics() == []
    assert not client.messages
