// Starts `receiptc lsp`, and starts it again when its settings change. All else is the server's work.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const settings = vscode.workspace.getConfiguration("receiptc");
  const command = settings.get("command");
  const args = [
    "lsp",
    ...settings.get("printers").flatMap((printer) => ["--printer", printer]),
    ...settings.get("searchPaths").flatMap((folder) => ["--search-path", folder]),
  ];
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "rcpt" }));
  client = new LanguageClient("receiptc", "receiptc", { command, args }, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `"${command} lsp" did not start. Install receiptc with its extra "lsp", or set receiptc.command.`,
    );
  }
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

async function activate(context) {
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (!change.affectsConfiguration("receiptc")) return;
      await deactivate();
      await start();
    }),
  );
  await start();
}

module.exports = { activate, deactivate };
