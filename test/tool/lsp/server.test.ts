import { readFileSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { startEditor, startServer, uriOf } from "../../support/editor.ts";
import { listingScripts } from "../../support/loaded.ts";
import { folderWith, generated, git, report, run, writeFiles } from "../../support/project.ts";

const soon = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });
const codesSoon = (editor, uri) => soon(() => editor.diagnostics(uri)?.map(({ code }) => code));

const SHELL = "nix/shell.nix";
const CLEAN = '{\n  packages = [ "jq" ];\n}\n';
const MISSPELT = CLEAN.replace("packages", "packges");
const UNKNOWN = ["shell/unknown-option"];

/** An editor with the shell's file of a generated project open. */
async function editing(text, dir = generated({ [SHELL]: CLEAN })) {
  const editor = await startEditor({ rootUri: uriOf(dir) });
  const uri = uriOf(dir, SHELL);
  await editor.open(uri, text);
  return { dir, editor, uri };
}

describe("the protocol", () => {
  test("requests are served only between initialize and shutdown, and exit then gives 0", async () => {
    const editor = startServer(["--stdio", `--clientProcessId=${process.pid}`]);
    await expect(editor.actions("file:///a.nix")).rejects.toMatchObject({ code: -32002 });
    expect((await editor.initialize()).serverInfo.name).toBe("iog-flake");
    expect(await editor.request("shutdown")).toBeNull();
    await expect(editor.actions("file:///a.nix")).rejects.toMatchObject({ code: -32600 });
    await editor.notify("exit");
    expect(await editor.exited).toBe(0);
    expect(editor.faults).toEqual([]);
  });

  test.each([
    ["exit without shutdown", (editor) => editor.notify("exit")],
    ["the end of input", (editor) => editor.child.stdin.end()],
  ])("%s gives 1", async (_, leave) => {
    const editor = await startEditor();
    await leave(editor);
    expect(await editor.exited).toBe(1);
  });

  test("its library is loaded by no other command", () => {
    const loaded = (...args) => run(args, { env: listingScripts() }).stderr;
    expect(loaded("lsp")).toContain("vscode-languageserver");
    for (const args of [["check", generated({ [SHELL]: CLEAN })], ["--help"]]) {
      expect(loaded(...args)).not.toContain("vscode-languageserver");
    }
  });

  test("it outlives malformed messages and documents that are no files", async () => {
    const { editor, uri } = await editing(CLEAN);
    await editor.notify("textDocument/didOpen", {});
    await expect(editor.request("textDocument/hover", { textDocument: { uri } })).rejects.toMatchObject({
      code: -32603,
    });
    for (const other of ["untitled:1", "file:///a%00b/nix/shell.nix", "file:///a%2Fb.nix"])
      await editor.open(other, "{");
    expect(await editor.actions("untitled:1")).toBeNull();
    await editor.type(uri, MISSPELT);
    await codesSoon(editor, uri).toEqual(UNKNOWN);
    expect(editor.faults).toEqual([]);
  });

  test("completion and hover answer in a half-typed file", async () => {
    const { editor, uri } = await editing('\ufeff{\r\n  name = "🦀"; withHoogle = t');
    const at = (character) => ({ textDocument: { uri }, position: { line: 1, character } });
    const [first] = await editor.request("textDocument/completion", at(29));
    expect(editor.edited(uri, [first.textEdit])).toMatch(/withHoogle = true$/);
    const { contents, range } = await editor.request("textDocument/hover", at(16));
    expect(contents.value).toContain("Default: `false`");
    expect(editor.textIn(uri, range)).toBe("withHoogle");
  });
});

describe("diagnostics", () => {
  test("follow the unsaved text, and go when it is mended or closed", async () => {
    const { editor, uri } = await editing(MISSPELT);
    await codesSoon(editor, uri).toEqual(UNKNOWN);
    expect(editor.diagnostics(uri)[0]).toMatchObject({ severity: 1, message: expect.stringContaining("`packages`") });
    await editor.type(uri, CLEAN);
    await codesSoon(editor, uri).toEqual([]);
    const range = { start: { line: 1, character: 2 }, end: { line: 1, character: 3 } };
    await editor.type(uri, CLEAN);
    await editor.notify("textDocument/didChange", {
      textDocument: { uri, version: 3 },
      contentChanges: [{ range, text: "" }],
    });
    await codesSoon(editor, uri).toEqual(UNKNOWN);
    await editor.close(uri);
    await codesSoon(editor, uri).toEqual([]);
  });

  test("are those of `check` on the same text, in every kind of file", async () => {
    const saved = { "nix/haskell-project.nix": "{ }", [SHELL]: "{ imports = [ ./db.nix ]; }" };
    const typed = {
      "nix/db.nix": "{ prompt = 1; }",
      "cabal.project": "packages: . gone\n",
      "a.cabal": "cabal-version: 2.4\nname: a\nversion: 1\nlicense-file: NONE\nlibrary\n",
      ".iog-flakerc.json": '{ "rulez": {} }',
    };
    const dir = folderWith(saved);
    const editor = await startEditor();
    for (const [path, text] of Object.entries(typed)) await editor.open(uriOf(dir, path), text);
    const { diagnostics } = report(folderWith({ ...saved, ...typed }));
    for (const path of [...Object.keys(typed), "flake.nix"]) {
      const expected = diagnostics
        .filter(({ file }) => file === path)
        .map(({ code, line, column }) => [code, line, column]);
      expect(expected, path).not.toEqual([]);
      await soon(() =>
        editor
          .diagnostics(uriOf(dir, path))
          ?.map(({ code, range: { start } }) => [code, start.line + 1, start.character + 1]),
      ).toEqual(expected);
    }
  });

  test("are refreshed when a watched file changes, and on saving", async () => {
    const dir = generated({ [SHELL]: CLEAN });
    const uri = uriOf(dir, SHELL);
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const editor = await startEditor({ rootUri: uriOf(dir), capabilities });
    await soon(() => editor.registrations.map(({ method }) => method)).toEqual(["workspace/didChangeWatchedFiles"]);
    writeFiles(dir, { [SHELL]: MISSPELT });
    await editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri, type: 2 }] });
    await codesSoon(editor, uri).toEqual(UNKNOWN);
    await editor.open(uriOf(dir, "README.md"), "");
    await codesSoon(editor, uriOf(dir, "README.md")).toEqual([]);
    writeFiles(dir, { [SHELL]: CLEAN });
    await editor.notify("textDocument/didSave", { textDocument: { uri: uriOf(dir, "README.md") } });
    await codesSoon(editor, uri).toEqual([]);
  });

  test("come and go with the editor's folders", async () => {
    const dir = folderWith({ [SHELL]: MISSPELT });
    const editor = await startEditor({ capabilities: { workspace: { workspaceFolders: true } } });
    const folders = [{ uri: uriOf(dir), name: "a" }];
    await editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: folders, removed: [] } });
    await codesSoon(editor, uriOf(dir, SHELL)).toEqual(UNKNOWN);
    await editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: folders } });
    await codesSoon(editor, uriOf(dir, SHELL)).toEqual([]);
  });

  test("each document has its own project, and one outside any has none", async () => {
    const dir = folderWith({ [`one/${SHELL}`]: CLEAN, "other/a.cabal": "nonsense" });
    const editor = await startEditor();
    await editor.open(uriOf(dir, `one/${SHELL}`), MISSPELT);
    await editor.open(uriOf(dir, `new/${SHELL}`), "{");
    await editor.open(uriOf(dir, "other/a.cabal"), "nonsense");
    await codesSoon(editor, uriOf(dir, `one/${SHELL}`)).toEqual(UNKNOWN);
    await codesSoon(editor, uriOf(dir, `new/${SHELL}`)).toEqual([expect.stringMatching(/^syntax\//)]);
    await codesSoon(editor, uriOf(dir, "other/a.cabal")).toEqual([]);
  });

  test("keep the editor's spelling of a URI, through spaces, accents and symlinks", async () => {
    const dir = folderWith({ [`real/${SHELL}`]: CLEAN, "real/config.nix": "{ }" });
    symlinkSync("real", `${dir}/mon café+`);
    symlinkSync("../config.nix", `${dir}/real/nix/config.nix`);
    const editor = await startEditor({ rootUri: uriOf(dir, "real") });
    const uri = `${uriOf(dir)}/mon%20caf%c3%a9%2b/${SHELL}`;
    await editor.open(uri, MISSPELT);
    await editor.open(uriOf(dir, "real/config.nix"), "{ sistems = [ ]; }");
    await codesSoon(editor, uri).toEqual(UNKNOWN);
    await codesSoon(editor, uriOf(dir, "real/config.nix")).toEqual(["config/unknown-option"]);
  });

  test.each([
    ["CRLF", "{\r\n\r\n  packges = [ ];\r\n}"],
    ["a byte-order mark", "\ufeff{ packges = [ ]; }"],
    ["astral characters", '{ name = "🦀é🦀"; packges = [ ]; }'],
  ])("are in the right place with %s", async (_, text) => {
    const { editor, uri } = await editing(text);
    await codesSoon(editor, uri).toContain(UNKNOWN[0]);
    expect(editor.textIn(uri, editor.diagnostics(uri).find(({ code }) => code === UNKNOWN[0]).range)).toBe("packges");
  });
});

describe("quick fixes", () => {
  const execute = (editor, { command }) => editor.request("workspace/executeCommand", command);

  test("an edit mends a misspelt option", async () => {
    const { editor, uri } = await editing(MISSPELT);
    expect(await editor.actions(uri, 0)).toEqual([]);
    const [fix] = await editor.actions(uri, 1);
    expect(fix).toMatchObject({ kind: "quickfix", diagnostics: [{ code: UNKNOWN[0] }] });
    expect(editor.edited(uri, fix.edit.changes[uri])).toBe(CLEAN);
  });

  test("a comment silences a finding, in the file's own syntax and line ends", async () => {
    const dir = folderWith({ "nix/haskell-project.nix": "{ }", "a.cabal": "name: a\nversion: 1\n" });
    const { editor } = await editing(CLEAN, dir);
    for (const [path, text, comment] of [
      [SHELL, MISSPELT.replaceAll("\n", "\r\n"), /\r\n {2}# iog-flake: ignore \S+\r\n {2}packges/],
      ["cabal.project", "packages: .\n  gone\n", /\n {2}-- iog-flake: ignore \S+\n {2}gone/],
    ]) {
      const uri = uriOf(dir, path);
      await editor.open(uri, text);
      const silence = (await editor.actions(uri, 1)).find(({ title }) => title.startsWith("Silence"));
      const silenced = editor.edited(uri, silence.edit.changes[uri]);
      expect(silenced).toMatch(comment);
      await editor.type(uri, silenced);
      await codesSoon(editor, uri).toEqual([]);
    }
  });

  test.each([
    ["a syntax error", "{\n  name = ;\n}"],
    ["a line inside a string", "{ name = ''\n  a ''; packges = [ ]; }"],
  ])("no comment is offered for %s", async (_, text) => {
    const { editor, uri } = await editing(text);
    await soon(() => editor.diagnostics(uri)?.[0]?.range.start.line).toBe(1);
    expect((await editor.actions(uri, 1)).filter(({ title }) => title.startsWith("Silence"))).toEqual([]);
  });

  test("a byte-order mark goes by an edit, or on disk where the editor hides it", async () => {
    const { dir, editor, uri } = await editing(`\ufeff${CLEAN}`);
    const [edit] = await editor.actions(uri);
    expect(editor.edited(uri, edit.edit.changes[uri])).toBe(CLEAN);

    writeFiles(dir, { [SHELL]: `\ufeff${CLEAN}` });
    await editor.type(uri, CLEAN);
    await codesSoon(editor, uri).toEqual(["syntax/byte-order-mark"]);
    await execute(editor, (await editor.actions(uri))[0]);
    expect(readFileSync(`${dir}/${SHELL}`, "utf8")).toBe(CLEAN);
    await codesSoon(editor, uri).toEqual([]);
  });

  test("a command has git track a file", async () => {
    const dir = generated({ [SHELL]: CLEAN }, { git: true });
    git(dir, "rm", "--cached", "--quiet", SHELL);
    const { editor, uri } = await editing(CLEAN, dir);
    await codesSoon(editor, uri).toEqual(["git/untracked"]);
    await execute(editor, (await editor.actions(uri))[0]);
    expect(git(dir, "ls-files", SHELL).trim()).toBe(SHELL);
    await codesSoon(editor, uri).toEqual([]);
  });

  test("a command generates, but not from unsaved or faulty files", async () => {
    const { dir, editor, uri } = await editing(MISSPELT, folderWith({ [SHELL]: CLEAN }));
    const generate = (await editor.actions(uri)).find(({ command }) => command?.command === "iog-flake.generate");
    await execute(editor, generate);
    writeFiles(dir, { [SHELL]: MISSPELT });
    await execute(editor, generate);
    expect(editor.messages).toEqual([
      expect.stringContaining("save `nix/shell.nix` first"),
      expect.stringContaining("`packges`"),
    ]);
    await codesSoon(editor, uriOf(dir, "flake.nix")).toEqual(["generated/not-yet"]);

    writeFiles(dir, { [SHELL]: CLEAN });
    await editor.type(uri, CLEAN);
    await execute(editor, generate);
    expect(report(dir).diagnostics).toEqual([]);
    await codesSoon(editor, uriOf(dir, "flake.nix")).toEqual([]);
  });

  test("a command for a project that is not open is refused", async () => {
    const editor = await startEditor();
    const command = { command: "iog-flake.generate", arguments: [folderWith({ [SHELL]: CLEAN })] };
    await expect(execute(editor, { command })).rejects.toMatchObject({ code: -32602 });
  });
});
