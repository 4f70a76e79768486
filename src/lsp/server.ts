import {
  CodeActionKind,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  type ExecuteCommandParams,
  type InitializeParams,
  type InitializeResult,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Refusal } from "../diagnostics/diagnostic.ts";
import { installedVersion } from "../installation.ts";
import { enclosingProject } from "../workspace/root.ts";
import { actionsAt } from "./actions.ts";
import { commandNames, execute, inOneLine } from "./commands.ts";
import { diagnosticsByUri } from "./diagnostics.ts";
import { complete, hover, type OpenFile } from "./features.ts";
import { EditorProject, fileOf, realPath, rootOf } from "./project.ts";

/** A burst of keystrokes or of file changes is checked once. */
const PAUSE_MS = 50;

const WATCHED = [
  "**/*.{nix,cabal,project,lock,yaml,yml}",
  "**/{cabal.*,package.json,.iog-flakerc.*,.gitignore}",
  "**/.git/index",
];

/** Serves one editor. The library ends the process when that says `exit`, or goes away. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  new Server(createConnection(input, output)).listen();
}

class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private state: "new" | "running" | "shut down" = "new";
  private client: InitializeParams["capabilities"] = {};
  private folders: string[] = [];
  /** The URIs at which the editor now shows diagnostics. */
  private shown: string[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly connection: Connection) {}

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.watch());
    connection.onShutdown(() => {
      this.requireRunning();
      this.state = "shut down";
    });
    for (const onEvent of [documents.onDidChangeContent, documents.onDidSave, documents.onDidClose]) {
      onEvent(() => this.checkSoon());
    }
    connection.onDidChangeWatchedFiles(() => this.checkSoon());
    connection.onCompletion(({ textDocument, position }) =>
      this.answer(textDocument.uri, (file) => complete(file, position)),
    );
    connection.onHover(({ textDocument, position }) => this.answer(textDocument.uri, (file) => hover(file, position)));
    connection.onCodeAction(({ textDocument, range, context: { only } }) =>
      this.answer(textDocument.uri, ({ project, path }) =>
        actionsAt(project, path, range).filter(({ kind = "" }) => only?.includes(kind) ?? true),
      ),
    );
    connection.onExecuteCommand((params) => this.execute(params));
    documents.listen(connection);
    connection.listen();
  }

  private initialize({ capabilities, workspaceFolders, rootUri }: InitializeParams): InitializeResult {
    this.state = "running";
    this.client = capabilities;
    this.folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    return {
      serverInfo: { name: "iog-flake", version: installedVersion() },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        completionProvider: { triggerCharacters: [".", '"'] },
        hoverProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.Source] },
        executeCommandProvider: { commands: commandNames },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  }

  private watch(): void {
    const { connection, client } = this;
    this.checkSoon();
    if (client.workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const kept = this.folders.filter((folder) => !removed.some(({ uri }) => uri === folder));
        this.folders = [...kept, ...added.map(({ uri }) => uri)];
        this.checkSoon();
      });
    }
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = WATCHED.map((globPattern) => ({ globPattern }));
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(this.log);
    }
  }

  private requireRunning(): void {
    if (this.state === "new") throw new ResponseError(ErrorCodes.ServerNotInitialized, "send `initialize` first");
    if (this.state === "shut down") throw new ResponseError(ErrorCodes.InvalidRequest, "the server is shut down");
  }

  /** The library turns what a request throws into an error response. */
  private answer<Result>(uri: string, respond: (file: OpenFile) => Result): Result | null {
    this.requireRunning();
    const document = this.documents.get(uri);
    const root = rootOf(uri);
    if (!document || root === undefined) return null;
    const project = new EditorProject(root, this.documents.all());
    const path = project.pathOf(uri);
    return path === undefined ? null : respond({ project, path, document });
  }

  private execute({ command, arguments: [root, ...paths] = [] }: ExecuteCommandParams): null {
    this.requireRunning();
    if (!commandNames.includes(command)) {
      throw new ResponseError(ErrorCodes.InvalidParams, `\`${command}\` is not a command of this server`);
    }
    if (typeof root !== "string" || !this.roots().has(realPath(root))) {
      throw new ResponseError(ErrorCodes.InvalidParams, "the first argument must be the root of an open project");
    }
    try {
      this.show(MessageType.Warning, execute(command, paths, new EditorProject(root, this.documents.all())));
    } catch (failure) {
      if (!(failure instanceof Refusal)) throw failure;
      this.show(MessageType.Error, failure.diagnostics.filter(({ severity }) => severity === "error").map(inOneLine));
    } finally {
      this.checkSoon();
    }
    return null;
  }

  /** The projects of the editor's folders and open files, each once: by real path, as the editor spells it. */
  private roots(): Map<string, string> {
    const roots = [
      ...this.folders.flatMap((uri) => fileOf(uri) ?? []).map(enclosingProject),
      ...this.documents.keys().map(rootOf),
    ];
    return new Map(roots.flatMap((root) => (root === undefined ? [] : [[realPath(root), root]])));
  }

  private checkSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.state === "running") this.check();
    }, PAUSE_MS);
  }

  private check(): void {
    const projects = [...this.roots().values()].flatMap((root) => this.checked(root) ?? []);
    const found = diagnosticsByUri(projects);
    // Clearing comes first, since the editor may take an old spelling of a URI and a new one for the same file.
    for (const uri of new Set([...this.shown, ...this.documents.keys()])) {
      if (!found.has(uri)) this.publish({ uri, diagnostics: [] });
    }
    for (const [uri, diagnostics] of found) this.publish({ uri, diagnostics });
    this.shown = [...found.keys()];
  }

  /** A fault while checking one project leaves the others, and the server, as they are. */
  private checked(root: string): EditorProject | undefined {
    try {
      const project = new EditorProject(root, this.documents.all());
      project.check();
      return project;
    } catch (failure) {
      this.log(failure);
      return undefined;
    }
  }

  private publish(params: Parameters<Connection["sendDiagnostics"]>[0]): void {
    this.connection.sendDiagnostics({ ...params, version: this.documents.get(params.uri)?.version }).catch(this.log);
  }

  private show(type: MessageType, lines: readonly string[]): void {
    if (lines.length === 0) return;
    const message = `iog-flake: ${lines.join("\n")}`;
    this.connection.sendNotification(ShowMessageNotification.type, { type, message }).catch(this.log);
  }

  private readonly log = (failure: unknown): void => {
    this.connection.console.error(failure instanceof Error ? (failure.stack ?? failure.message) : String(failure));
  };
}
