import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { config } from "../../../src/components/config/index.ts";
import { registry } from "../../../src/components/registry.ts";
import { installedPath } from "../../../src/installation.ts";
import { loadCatalogue } from "../../../src/wizard/catalogue.ts";
import { compose } from "../../../src/wizard/compose.ts";
import { Draft } from "../../../src/wizard/draft.ts";
import { initQuestions } from "../../../src/wizard/init.ts";
import { Interview } from "../../../src/wizard/interview.ts";
import { listingScripts } from "../../support/loaded.ts";
import { contentsOf, folderWith, report, workspaceOf } from "../../support/project.ts";
import { create, existingPackage, plainGit, scaffolded, tool, trackedIn } from "../../support/wizard.ts";

const componentsOf = (dir) => workspaceOf(dir).components.map(({ name }) => name);

/** Runs the last line that the wizard printed, as bash reads it. */
function replay(stdout) {
  const cwd = folderWith();
  const script = `create-iog-flake() { "$NODE" "$BIN" "$@"; }\n${stdout.trimEnd().split("\n").at(-1)}`;
  const env = { ...process.env, ...plainGit, NODE: process.execPath, BIN: installedPath("bin/create-iog-flake.js") };
  execFileSync("bash", ["-c", script], { cwd, env, stdio: "pipe" });
  return cwd;
}

describe("a new project", () => {
  test("has a starter package and a flake, all tracked and clean", () => {
    const parent = folderWith();
    const { status, stdout, stderr } = create(parent, ["hello", "--yes"]);
    const dir = join(parent, "hello");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(componentsOf(dir)).toEqual(["config", "haskell-project", "shell", "hydra-jobs"]);
    expect(report(dir).diagnostics).toEqual([]);
    const files = contentsOf(dir);
    expect(trackedIn(dir).sort()).toEqual(Object.keys(files));
    expect(files[".envrc"]).toBe("watch_file nix/*.nix\nuse flake\n");
    expect(files[".gitignore"].split("\n")).toEqual(expect.arrayContaining(["/result", "dist-newstyle/", ".direnv/"]));
    for (const text of ["+ hello.cabal", "+ flake.nix", "cd hello", "nix develop"]) expect(stdout).toContain(text);
  });

  test("takes the defaults when there is no terminal, and says so", () => {
    const dir = folderWith();
    expect(tool(dir, "init")).toMatchObject({ status: 0, stderr: expect.stringContaining("no terminal") });
    expect(report(dir).diagnostics).toEqual([]);
  });

  test("--dry-run prints a diff and makes no folder", () => {
    const parent = folderWith();
    const { status, stdout } = create(parent, ["new/hello", "--yes", "--dry-run"]);
    expect([status, readdirSync(parent)]).toEqual([0, []]);
    expect(stdout).toContain("+++ b/flake.nix");
  });

  test("can have every component at once", () => {
    const dir = scaffolded("--with", registry.map(({ name }) => name).join(","));
    expect(componentsOf(dir)).toHaveLength(registry.length);
    expect(report(dir).diagnostics).toEqual([]);
  });

  test("loads clack only to prompt", () => {
    const { stderr } = create(folderWith(), ["hello", "--yes"], listingScripts());
    expect(stderr).toContain("ejs");
    expect(stderr).not.toMatch(/clack|zod|cosmiconfig|yaml/);
  });
});

describe("a signal in the middle of the writes", () => {
  function signalled(signal) {
    const hook = `const fs = require("node:fs"), rename = fs.renameSync;
      fs.renameSync = (from, to) => {
        rename(from, to);
        if (to.endsWith("hello.cabal")) process.kill(process.pid, "${signal}");
      };`;
    const parent = folderWith({ "hook.cjs": hook });
    const { status } = create(parent, ["hello", "--yes"], { NODE_OPTIONS: `--require ${join(parent, "hook.cjs")}` });
    return { status, dir: join(parent, "hello") };
  }

  test("Ctrl-C lets them finish", () => {
    const { status, dir } = signalled("SIGINT");
    expect(status).toBe(0);
    expect(contentsOf(dir)).toEqual(contentsOf(scaffolded()));
  });

  test("after a kill the next run starts afresh", () => {
    const { status, dir } = signalled("SIGKILL");
    expect([status, existsSync(join(dir, "hello.cabal"))]).toEqual([null, true]);
    expect(create(dir, ["--yes"]).stderr).toContain("warning[files/interrupted]");
    expect(contentsOf(dir)).toEqual(contentsOf(scaffolded()));
  });
});

describe("flags", () => {
  test("no two questions share one", async () => {
    const flags = [...initQuestions(await loadCatalogue()).map(({ flag }) => flag), "yes", "dry-run", "help"];
    expect(flags).toEqual([...new Set(flags)]);
  });

  test.each([
    ["--with shell", "config shell"],
    ["--with config", "config"],
    ["--with per-system-outputs", "config haskell-project shell per-system-outputs hydra-jobs"],
    ["--without hydra-jobs,shell", "config haskell-project"],
    ["--without haskell-project,shell", "config hydra-jobs"],
  ])("%s chooses %s, and so does its replay", (flags, expected) => {
    const parent = folderWith();
    const { stdout } = create(parent, ["hello", "--yes", ...flags.split(" ")]);
    expect(componentsOf(join(parent, "hello")).join(" ")).toBe(expected);
    expect(contentsOf(join(replay(stdout), "hello"))).toEqual(contentsOf(join(parent, "hello")));
  });

  test.each([
    [["--with", "shel"], "the closest value is `shell`"],
    [["--with", ""], "needs at least one value"],
    [["--wiht", "shell"], "the closest flag is `--with`"],
    [["--name", " "], "`--name` is empty"],
    [["--systems", "x86-linux"], "`x86_64-linux`"],
    [["--compilers", "ghc1"], "not a supported compiler"],
    [["--images", "helo"], "not one of the project's executables"],
    [["--folder", "../nix"], "outside the project"],
    [["--with", "shell", "--profiling"], "`--profiling` is a flag of haskell-project"],
    [["--with", "shell", "--without", "shell"], "only one of them"],
  ])("%j is wrong usage", (flags, message) => {
    const parent = folderWith();
    const { status, stdout, stderr } = create(parent, ["hello", "--yes", ...flags]);
    expect([status, stdout, readdirSync(parent)]).toEqual([2, "", []]);
    expect(stderr).toContain(message);
  });

  test("one whose question never comes up is mentioned", () => {
    const { stdout } = create(folderWith(), ["--yes", "--with", "config", "--envrc"]);
    expect(stdout).toContain("`--envrc` has no effect");
  });
});

test.each([
  ["mon café", `a "b" \${c} '' \\ $(touch pwned) \`touch pwned\``],
  ["-it's here", "--two\nlines\t\x1b[31m\u202e"],
  ["日本語", "{ 123 }"],
])("the folder %j and the text %j stay text", (folder, text) => {
  const parent = folderWith();
  const { status, stdout } = create(parent, ["--yes", `--name=${text}`, `--description=${text}`, "--", folder]);
  const dir = join(parent, folder);
  expect(status).toBe(0);
  expect(stdout).not.toContain("\x1b");
  expect(report(dir).diagnostics).toEqual([]);
  expect(workspaceOf(dir).settingsOf(config).get("description").value).toBe(text);
  const again = replay(stdout);
  expect(readdirSync(again)).toEqual([folder]);
  expect(contentsOf(join(again, folder))).toEqual(contentsOf(dir));
});

describe("an existing project", () => {
  test("keeps its files, gives its name, and gets no starter", () => {
    const dir = folderWith(existingPackage);
    const { stdout, stderr } = create(dir, ["--yes"]);
    expect(stderr).toContain("the package ledger");
    expect(stdout).toContain("Made a flake for ledger");
    expect(contentsOf(dir)).toMatchObject(existingPackage);
    expect(contentsOf(dir)["flake.nix"]).toContain('description = "Keeps accounts";');
    expect(existsSync(join(dir, "app"))).toBe(false);
    expect(trackedIn(dir)).toContain("src/Ledger.hs");
    expect(report(dir).diagnostics).toEqual([]);
  });

  const iogx = `{
  inputs.iogx.url = "github:input-output-hk/iogx";
  outputs = inputs: inputs.iogx.lib.mkFlake { inherit inputs; repoRoot = ./.; outputs = import ./nix/outputs.nix; };
}`;

  test.each([
    ["a flake", { "flake.nix": "{ outputs = _: { }; }" }, "mv flake.nix flake.nix.old"],
    ["an iogx flake", { "flake.nix": iogx }, "run `iog-flake upgrade`"],
    ["a lone nix/shell.nix", { "nix/shell.nix": "{ pkgs }: pkgs.mkShell { }" }, "--folder nix/flake"],
    ["broken settings", { ".iog-flakerc.json": "{" }, "error[settings/syntax]"],
    ["a missing package", { ...existingPackage, "cabal.project": "packages: . gone\n" }, "--> cabal.project:1:13"],
  ])("with %s is refused, and left as it was", (_, files, message) => {
    const dir = folderWith(files);
    const { status, stdout, stderr } = create(dir, ["--yes"]);
    expect(stderr).toContain(message);
    expect([status, stdout, existsSync(join(dir, ".git"))]).toEqual([1, "", false]);
    expect(contentsOf(dir)).toEqual(files);
  });

  test("loses no file to a component's starter", async () => {
    const files = [{ kind: "write", path: "notes.txt", text: "theirs" }];
    const entry = { component: config, scaffold: { create: async () => ({ settings: "{ }", files }) } };
    const draft = new Draft(workspaceOf(folderWith({ "notes.txt": "mine" })));
    const identity = { name: "x", description: "", chosen: new Set() };
    await expect(compose(draft, [entry], identity, new Interview([], new Map()))).rejects.toThrow("notes.txt");
  });

  test("that is set up already is pointed to add", () => {
    const dir = scaffolded();
    const before = contentsOf(dir);
    expect(create(dir, ["--yes"])).toMatchObject({ status: 1, stderr: expect.stringContaining("iog-flake add") });
    expect(contentsOf(dir)).toEqual(before);
  });

  test("is a folder", () => {
    const dir = folderWith({ notes: "mine" });
    expect(create(dir, ["notes", "--yes"]).status).toBe(2);
    expect(create(dir, ["notes/below", "--yes"]).stderr).toContain("error[files/in-the-way]");
    expect(contentsOf(dir)).toEqual({ notes: "mine" });
  });
});

describe("the folder of the component files", () => {
  test.each([
    ["nix", { "nix/overlay.nix": "_: _: { }" }, []],
    ["nix/flake", { "nix/overlay.nix": "_: _: { }", "nix/shell.nix": "import <nixpkgs> { }" }, []],
    ["nix/flake", { "nix/formatters.nix": "{ }" }, []],
    ["my env", { "nix/shell.nix": "import <nixpkgs> { }" }, ["--folder", "./my env/"]],
    ["build", { ".iog-flakerc.yaml": "folder: build\n" }, []],
  ])("is %s beside %j", (folder, files, flags) => {
    const dir = folderWith({ ...existingPackage, ...files });
    expect(create(dir, ["--yes", ...flags]).status).toBe(0);
    expect(contentsOf(dir)).toMatchObject(files);
    expect(existsSync(join(dir, folder, "haskell-project.nix"))).toBe(true);
    expect(report(dir).diagnostics).toEqual([]);
  });

  test("is not changed in settings that are there already", () => {
    const files = { ".iog-flakerc.json": '{ "rules": {} }' };
    const dir = folderWith(files);
    expect(create(dir, ["--yes", "--folder", "env"]).stderr).toContain("error[wizard/folder-is-set]");
    expect(contentsOf(dir)).toEqual(files);
  });
});

describe(".gitignore and .envrc", () => {
  test("gain only what they lack, in their own line ends", () => {
    const dir = folderWith({ ".gitignore": "\ufeffresult*\r\n/result\r\n.direnv", ".envrc": "export KEY=1\n" });
    create(dir, ["--yes", "--with", "shell"]);
    expect(contentsOf(dir)).toMatchObject({
      ".gitignore": "\ufeffresult*\r\n/result\r\n.direnv\r\n\r\n/result-*\r\n",
      ".envrc": "export KEY=1\n\nwatch_file nix/*.nix\nuse flake\n",
    });
  });

  test.each([
    ["use flake .#other\n", false],
    ["use nix\n", true],
  ])("an .envrc with %j stays", (text, isMentioned) => {
    const dir = folderWith({ ".envrc": text });
    expect(create(dir, ["--yes", "--with", "shell"]).stdout.includes(".envrc")).toBe(isMentioned);
    expect(contentsOf(dir)[".envrc"]).toBe(text);
  });

  test("are left alone when they are shared, or not UTF-8", () => {
    const latin = Buffer.from("# caf\xe9\n", "latin1");
    const parent = folderWith({ shared: "export KEY=1\n", "project/.gitignore": latin });
    symlinkSync("../shared", join(parent, "project/.envrc"));
    const { status, stdout } = create(parent, ["project", "--yes", "--with", "shell"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/\.envrc is a symlink.*\.gitignore is not UTF-8/s);
    expect(readFileSync(join(parent, "project/.gitignore"))).toEqual(latin);
    expect(contentsOf(parent).shared).toBe("export KEY=1\n");
  });
});
