// Starts `vitae lsp` for the Vitae files of a window.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { serverCommand } = require("./server");

let client;

exports.activate = async (context) => {
  let server;
  try {
    server = serverCommand(
      vscode.workspace.getConfiguration("vitae").get("command"),
      vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "",
    );
  } catch (error) {
    vscode.window.showErrorMessage(error.message);
    return;
  }
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.{vitae,csv,xml,xlsx}");
  context.subscriptions.push(watcher);
  client = new LanguageClient("vitae", "Vitae", server, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "vitae" })),
    synchronize: { fileEvents: watcher },
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Vitae did not start from ${server.command}. It needs Java 17 or later, on the PATH or in JAVA_HOME. View > Output > Vitae has the details.`,
    );
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
