import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { registry } from "../../../src/components/registry.ts";
import { optionsBelow } from "../../../src/explain/options.ts";
import { completionsAt } from "../../../src/lsp/completion.ts";
import { editedFile } from "../../../src/lsp/edited-file.ts";
import { hoverAt } from "../../../src/lsp/hover.ts";
import { folderWith } from "../../support/project.ts";

const root = folderWith({
  "nix/haskell-project.nix": '{ compilers = [ "ghc96" "ghc912" ]; variants.fast = { }; }',
  "nix/shell.nix": "{ imports = [ ./shell/db.nix ]; }",
  "nix/shell/db.nix": "{ }",
  "nix/pre-commit.nix": '{ hooks.mine.entry = "true"; }',
  "hello.cabal": [
    "cabal-version: 2.4\nname: hello\nversion: 1\nlibrary",
    "executable greet\n  main-is: Main.hs",
    "test-suite spec\n  type: exitcode-stdio-1.0\n  main-is: Spec.hs\n",
  ].join("\n"),
});

/** Calls `feature` with the cursor at the `|`. */
function at(feature, name, marked, dir = root) {
  const [path, text] = [`nix/${name}.nix`, marked.replace("|", "")];
  return feature(editedFile(dir, new Map([[path, text]]), path), text, marked.indexOf("|"));
}

const offered = (name, marked, dir = root) => at(completionsAt, name, marked, dir).map(({ name }) => name);
const script = ["exec", "description", "group", "enable"];

describe("option names", () => {
  test.each([
    "{ scripts.a.| }",
    "{ scripts.a.ex| = 1; }",
    '{ scripts."a b" = { | }; }',
    "{ scripts = { a = rec { |}; }; }",
    "{ scripts.${name}.| }",
    "{ shells.ci.scripts.a.| }",
    "{ pkgs, lib ? { a = 1; }, ... }@args: { scripts.a.| }",
    "args@{ pkgs }: with pkgs; assert true; { scripts.a.| }",
    "_: let x = { y = 1; }; inherit (a) b; in { scripts.a.| }",
    "{ scripts.a = let x = 1; in { | }; }",
    "{ scripts.a = lib.mkIf (x == { }) { | }; }",
    "{ scripts = lib.optionalAttrs pkgs.stdenv.isLinux ({ a.| }); }",
    "{ scripts = lib.mkMerge [ { } (lib.mkIf x { a.| }) ]; }",
    "{ scripts = common // { a.| }; }",
    "{ scripts.a = if x then { exec = 1; } else { | }; }",
    "{ scripts.a = { inherit |; }; }",
    "{ shellHook = ''} ${toString { a = \"}\"; }}''; /* } */ scripts.a.| }",
    "{ shellHook = if x then ''\n}\n'' else \"\"; scripts.a.| }",
    "{ a = ./b/${c}.nix; scripts.a.| }",
  ])("are found in %j", (marked) => {
    expect(offered("shell", marked)).toEqual(script);
  });

  test.each([
    "{ scripts.a = { |",
    "{\n  scripts.a.|\n  name = 1;\n}",
    '{\n  name = "x"\n  scripts.a.|\n}',
    "{\n  name =\n  scripts.a.|\n}",
    '{\n  name = "x\n  scripts.a.|\n  prompt = "y";\n}',
    "{\n  shellHook = ''\n    echo }\n  scripts.a.|\n  prompt = ''\n    y\n  '';\n}",
    '{\n  packages = [ "jq"\n  scripts.a.|\n}',
    "{\n  packages = (f x\n  scripts.a.|\n}",
    "{\n  env = {\n    A = 1;\n  scripts.a.|\n}",
    "{\n  lone\n  scripts.a.|\n}",
    "{\n  tools.\n  scripts.a.|\n}",
    "{\r\n  name = 1\r\n  scripts.a = {\r\n    e|\r\n",
    "{ name = 1 scripts.a = { | }; }",
  ])("are found in the half-typed %j", (marked) => {
    expect(offered("shell", marked)).toEqual(script);
  });

  test.each([
    "{ # |\n}",
    "{ /* | */ }",
    "{ shellHook = ''\n  |\n''; }",
    '{ name = "|"; }',
    "let x = { | }; in { }",
    "let | in { }",
    "{ scripts.a = import ./a.nix { | }; }",
    "{ scripts.a.exec = pkgs.writeShellApplication { | }; }",
    "{ scripts.a = lib.mkIf { | } { }; }",
    "{ withHoogle = if | then true else false; }",
    "{ withHoogle = pkgs.|; }",
    "{ overrideAttrs = { | }: { }; }",
    "{ nonsense.| }",
    "{ constructor.| }",
    "{ env.| }",
    '{ haskell.packages = [ "a"| ]; }',
  ])("nothing is offered in %j", (marked) => {
    expect(offered("shell", marked)).toEqual([]);
  });

  test("a keyword may be the start of a name", () => {
    expect(offered("shell", "{ with| }")).toContain("withHoogle");
    expect(offered("config", "{ in| }")).toContain("inputs");
  });

  test("what is set already is left out, however it is spelt", () => {
    expect(
      offered("shell", '{ scripts.a.exec = "x"; scripts.a = { inherit group; | }; scripts.b.enable = true; }'),
    ).toEqual(["description", "enable"]);
    expect(offered("shell", "{ scripts.a = { |\n exec = 1; }; }")).not.toContain("exec");
  });

  test("but not the word at the cursor, a set that can take more, or what another item has", () => {
    expect(offered("shell", "{ na|me = 1; }")).toContain("name");
    expect(offered("shell", "{ scripts.a.exec = 1; | }")).toContain("scripts");
    expect(offered("config", '{ caches = [ { url = "a"; } { publicKey = "b"; | } ]; }')).toEqual(["url"]);
    expect(offered("config", "{ caches = lib.optional x { | }; }")).toEqual(["url", "publicKey"]);
  });

  test("a fragment has only its own options, even while the shell's file is half-typed", () => {
    const file = editedFile(root, new Map([["nix/shell.nix", "{ imports = ["]]), "nix/shell/db.nix");
    const names = completionsAt(file, "{  }", 2).map(({ name }) => name);
    expect(names).toContain("scripts");
    expect(names).not.toContain("prompt");
  });

  test("other Nix files, and those beside someone's own flake, have none", () => {
    expect(editedFile(root, new Map([["nix/mine.nix", "{ }"]]), "nix/mine.nix")).toBeUndefined();
    const own = folderWith({ "flake.nix": "{ outputs = _: { }; }", "nix/shell.nix": "{ }" });
    expect(editedFile(own, new Map(), "nix/shell.nix")).toBeUndefined();
  });

  test.each(registry)("every option of $name is offered and explained", (kind) => {
    const file = { ...editedFile(root, new Map(), "nix/shell.nix"), kind };
    for (const { path, option } of optionsBelow(kind.options)) {
      const text = `{ ${path
        .map((step) => (step === "*" ? "[ " : `{ ${step.replace("<name>", "x")} = `))
        .join("")
        .slice(2, -3)}`;
      expect(
        completionsAt(file, text, text.length).map(({ name }) => name),
        text,
      ).toContain(path.at(-1));
      expect(hoverAt(file, text, text.length - 1)?.markdown, text).toContain(option.description);
    }
  });
});

describe("arguments and values", () => {
  test.each([
    ["shell", "{ pkgs, lib, inputs, | }: { }", ["inputs'", "system", "project", "compiler"]],
    ["config", "{ | }: { }", ["inputs", "lib"]],
    ["config", "{ | lib }: { }", ["inputs"]],
    ["config", "{ lib, in|", ["inputs"]],
    ["shell", "{ withHoogle = | }", ["true", "false"]],
    ["shell", "{ withHoogle = lib.mkForce t|; }", ["true", "false"]],
    ["haskell-project", '{ backend = "|"; }', ["haskell.nix", "nixpkgs"]],
    ["config", '{ systems = [ "x86_64-linux" "|" "x86_64-darwin" ]; }', ["aarch64-linux", "aarch64-darwin"]],
    ["haskell-project", "{ packages.| ", ["hello"]],
    ["haskell-project", '{ defaultExecutable = "|\n}', ["greet", "hello:exe:greet"]],
    ["haskell-project", "{ executables = { | }; }", ["greet", "hello:exe:greet"]],
    ["haskell-project", "{ coverage.reports.unit.tests = [ | ]; }", ["hello:test:spec"]],
    ["shell", "{ haskell.packages = [ ] ++ lib.optionals x [ | ]; }", ["hello"]],
    ["shell", '{ shells.ci.compiler = "|"; }', ["default", "ghc96", "ghc912", "fast"]],
  ])("%s: %j", (name, marked, names) => {
    expect(offered(name, marked)).toEqual(names);
  });

  test.each([
    ["haskell-project", '{ compilers = [ "|', ["ghc96", "ghc967", "ghc912"]],
    ["pre-commit", "{ hooks.| }", ["fourmolu", "optipng"]],
    ["pre-commit", '{ hooks.hlint.after = [ "|', ["fourmolu", "mine"]],
    ["shell", "{ tools = { | }; }", ["cabal", "haskell-language-server"]],
  ])("%s: %j", (name, marked, names) => {
    expect(offered(name, marked)).toEqual(expect.arrayContaining(names));
  });

  test("`project` is no argument without a Haskell project", () => {
    expect(offered("shell", "{ pkgs, | }: { }", folderWith())).toEqual(["inputs", "inputs'", "lib", "system"]);
  });

  test("local packages are known when the file has never been valid", () => {
    const dir = folderWith({ "nix/haskell-project.nix": "{ packages.", "a.cabal": "name: a\nversion: 1\n" });
    expect(offered("haskell-project", "{ packages.|", dir)).toEqual(["a"]);
  });

  test.each([
    ["{ backend = |; }", "nixpkgs", '{ backend = "nixpkgs"; }'],
    ["{ backend = nix|; }", "nixpkgs", '{ backend = "nixpkgs"; }'],
    ['{ backend = "has|kell.nix"; }', "nixpkgs", '{ backend = "nixpkgs"; }'],
    ['{ compilers = [ "gh| ]; }', "ghc96", '{ compilers = [ "ghc96" ]; }'],
    ["{ executables.| }", "hello:exe:greet", '{ executables."hello:exe:greet" }'],
    ['{ executables."hello:|" }', "hello:exe:greet", '{ executables."hello:exe:greet" }'],
    ["{ prof|ilng = true; }", "profiling", "{ profiling = true; }"],
  ])("accepting in %j", (marked, choice, result) => {
    const { start, end, text } = at(completionsAt, "haskell-project", marked).find(({ name }) => name === choice);
    const before = marked.replace("|", "");
    expect(before.slice(0, start) + text + before.slice(end)).toBe(result);
  });
});

describe("hover", () => {
  test("gives the description, the type and the default", () => {
    const { markdown, start, end } = at(hoverAt, "shell", '{ name = "x\n  scripts.a = { |enable');
    expect(markdown).toMatch(/^`scripts.a.enable`\n\nSet to false.*- Type: true or false\n- Default: `true`/s);
    expect(end - start).toBe("enable".length);
  });

  test.each([
    ["{ scripts.bui|ld.exec = 1; }", "Commands of your own"],
    ["{ pk|gs }: { }", "nixpkgs"],
  ])("%j", (marked, words) => {
    expect(at(hoverAt, "shell", marked).markdown).toContain(words);
  });

  test.each(["{ nonse|nse = 1; }", "{ name = na|me; }", "let na|me = 1; in { }", "{ scripts = { | }; }"])(
    "says nothing in %j",
    (marked) => expect(at(hoverAt, "shell", marked)).toBeUndefined(),
  );
});

describe("any text", () => {
  const sample = `{ pkgs, lib ? { }, ... }@all:
let inherit (pkgs) jq; in # 🦀
{
  tools = { cabal = "latest"; } // lib.optionalAttrs (1 < 2) { \${"hlint"} = ./a/\${b}; };
  shellHook = with lib; ''
    echo ''\${A} \${toString [ "\\"" ]}
  ''; /* é */
  shells.ci = if true then rec { withHoogle = true; haskell.packages = [ "hello" ]; } else x: { };
}`;
  const file = editedFile(root, new Map(), "nix/shell.nix");

  function holdsAtEveryOffset(text) {
    for (let cursor = 0; cursor <= text.length; cursor++) {
      const found = [...completionsAt(file, text, cursor), hoverAt(file, text, cursor) ?? []].flat();
      const astray = found.find(
        ({ start, end }) => !(start >= 0 && start <= cursor && cursor <= end && end <= text.length),
      );
      if (astray) expect.fail(`${JSON.stringify(astray)} is not at offset ${cursor}`);
    }
  }

  test("a truncated or cut file gets answers that lie at the cursor", () => {
    const offset = fc.nat(sample.length);
    const truncated = offset.map((end) => sample.slice(0, end));
    const cut = fc.tuple(offset, offset).map(([end, start]) => sample.slice(0, end) + sample.slice(start));
    fc.assert(fc.property(fc.oneof(truncated, cut), holdsAtEveryOffset), { seed: 1, numRuns: 60 });
  });

  test.each(["{ a = ", "[", "(", "${", '"${', "let a = ", "with ", "{ a ? "])("deep nesting of %j", (opening) => {
    const text = `${opening.repeat(20_000)} `;
    expect(completionsAt(file, text, text.length)).toEqual([]);
  });
});
