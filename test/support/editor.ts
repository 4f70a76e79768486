import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { installedPath } from "../../src/installation.ts";

export const uriOf = (dir, path = "") => pathToFileURL(path ? `${dir}/${path}` : dir).href;

/** Starts the built `iog-flake lsp`, and is its client until the test ends. */
export function startServer(args = []) {
  const child = spawn(process.execPath, [installedPath("bin", "iog-flake.js"), "lsp", ...args]);
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const exited = once(child, "exit").then(([status]) => status);
  const documents = new Map();
  const shown = new Map();
  const received = { messages: [], logs: [], registrations: [], faults: [] };
  connection.onNotification("textDocument/publishDiagnostics", (params) => shown.set(params.uri, params));
  connection.onNotification("window/showMessage", ({ message }) => received.messages.push(message));
  connection.onNotification("window/logMessage", ({ message }) => received.logs.push(message));
  connection.onRequest("client/registerCapability", ({ registrations }) => {
    received.registrations.push(...registrations);
  });
  connection.onError(([failure]) => received.faults.push(failure.message));
  child.stderr.on("data", (data) => received.faults.push(String(data)));
  connection.listen();
  onTestFinished(() => {
    connection.dispose();
    child.kill();
  });

  const request = (method, params) => connection.sendRequest(method, params);
  const notify = (method, params) => connection.sendNotification(method, params);

  function type(uri, text) {
    const version = documents.get(uri).version + 1;
    documents.set(uri, TextDocument.create(uri, "nix", version, text));
    return notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });
  }

  return {
    ...received,
    child,
    exited,
    request,
    notify,
    type,
    async initialize(params = {}) {
      const result = await request("initialize", { processId: null, rootUri: null, capabilities: {}, ...params });
      await notify("initialized", {});
      return result;
    },
    open(uri, text) {
      documents.set(uri, TextDocument.create(uri, "nix", 1, text));
      return notify("textDocument/didOpen", { textDocument: { uri, languageId: "nix", version: 1, text } });
    },
    close(uri) {
      documents.delete(uri);
      return notify("textDocument/didClose", { textDocument: { uri } });
    },
    /** What was last published. Undefined until that is about the text as it now is. */
    diagnostics(uri) {
      const last = shown.get(uri);
      return last?.version === documents.get(uri)?.version ? last?.diagnostics : undefined;
    },
    textIn: (uri, range) => documents.get(uri).getText(range),
    edited: (uri, edits) => TextDocument.applyEdits(documents.get(uri), edits),
    actions(uri, line = 0) {
      const start = { line, character: 0 };
      const params = { textDocument: { uri }, range: { start, end: start }, context: { diagnostics: [] } };
      return request("textDocument/codeAction", params);
    },
  };
}

export async function startEditor(params = {}) {
  const editor = startServer();
  await editor.initialize(params);
  return editor;
}
