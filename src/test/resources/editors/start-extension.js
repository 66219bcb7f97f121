// Activates the VS Code extension, with the real language client and a mock of the editor.
// Arguments: the platform to pretend, the setting vitae.command, and a file to open.
// Prints the error messages that the user would see, and the file's diagnostics.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const { pathToFileURL } = require("node:url");

const [platform, setting, file] = process.argv.slice(2);
const address = pathToFileURL(file).href;
const uri = { scheme: "file", fsPath: file, toString: () => address };
const document = {
  uri,
  languageId: "vitae",
  version: 1,
  getText: () => fs.readFileSync(file, "utf8"),
};

// Whatever is not mocked is a class or a function that does nothing.
const lenient = (known) =>
  new Proxy(known, {
    get: (target, name) =>
      name in target
        ? target[name]
        : function () {
            return new.target ? this : lenient({});
          },
  });

const vscode = lenient({
  version: "1.82.0",
  env: { language: "en", appName: "mock" },
  Uri: { parse: (text) => ({ toString: () => text }) },
  EventEmitter: class {
    event = () => lenient({});
    fire() {}
    dispose() {}
  },
  CancellationTokenSource: class {
    token = { isCancellationRequested: false };
    cancel() {}
  },
  Diagnostic: class {
    constructor(range, message) {
      this.message = message;
    }
  },
  workspace: lenient({
    workspaceFolders: undefined,
    rootPath: undefined,
    textDocuments: [document],
    notebookDocuments: [],
    getConfiguration: () => ({ get: (name, fallback) => (name === "command" ? setting : fallback) }),
  }),
  window: lenient({
    activeTextEditor: undefined,
    tabGroups: lenient({ all: [] }),
    showErrorMessage: async (message) => console.log(`error: ${message}`),
  }),
  languages: lenient({
    match: () => 10,
    createDiagnosticCollection: () =>
      lenient({
        set: (where, diagnostics) => {
          diagnostics.forEach((diagnostic) => console.log(`diagnostic: ${diagnostic.message}`));
          extension.deactivate();
        },
      }),
  }),
});

const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));
const extension = require(path.resolve("editors/vscode/extension.js"));
Object.defineProperty(process, "platform", { value: platform });
// VS Code, too, only logs these.
process.on("unhandledRejection", (error) => console.error(error));
setTimeout(() => process.exit(1), 120_000).unref();
extension.activate({ subscriptions: [] });
