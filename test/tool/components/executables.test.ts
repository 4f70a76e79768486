import { expect, test } from "vitest";
import { haskellProject } from "../../../src/components/haskell-project/index.ts";
import { scaffoldIn } from "../../support/jobs.ts";
import { diagnose, folderWith, report } from "../../support/project.ts";
import { twoPackages } from "../../support/two-packages.ts";

const files = {
  ...twoPackages,
  "man/hello.1": ".TH HELLO 1\n",
  "man/hello.3pm.gz": Buffer.from([0x1f, 0x8b, 8, 0, 0, 0]),
  "man/hello": ".TH HELLO 1\n",
  "man/hello.1.md": "# hello\n",
  "man/empty.1": "",
  "man/folder.1/file": "text",
  "hello.bash": "complete -W world hello\n",
  "empty.zsh": "\n",
};
const problems = (options: string, more = {}) =>
  diagnose({ ...files, ...more, "nix/haskell-project.nix": `{ pkgs }: { executables.hello = { ${options} }; }` });

test("files, commands and what only Nix can know pass", () => {
  const options = `
    manPages = [
      ../man/hello.1 "man/hello.3pm.gz" { name = "hello.conf.5"; command = "hello --man"; } (pkgs.writeText "a.1" "a")
    ];
    completions = { bash = ../hello.bash; nushell.command = "hello --nushell"; fish = null; };
    buildTools = [ "help2man" ];`;
  expect(problems(options)).toEqual([]);
});

test.each([
  ["manPages = [ ../man/hello ];", "executables/man-page-section"],
  ["manPages = [ ../man/hello.1.md ];", "executables/man-page-section"],
  ['manPages = [ { name = "hello"; command = "hello --man"; } ];', "executables/man-page-section"],
  ['manPages = [ ../man/hello.1 { command = "hello --man"; } ];', "executables/duplicate-man-page"],
  ["manPages = [ ../man/empty.1 ];", "executables/empty"],
  ["completions.zsh = ../empty.zsh;", "executables/empty"],
  ['completions.zsh.command = " ";', "executables/empty"],
  ["manPages = [ ../man/folder.1 ];", "executables/not-a-file"],
  ["manPages = [ ../man/missing.1 ];", "project/missing-path"],
  ['completions.fish = "missing.fish";', "project/missing-path"],
  ['completions = "optparse";', "haskell-project/invalid-value"],
  ["completions.nu = ../hello.bash;", "haskell-project/unknown-option"],
])("%s is refused with %s", (options, code) => {
  expect(problems(options)).toMatchObject([{ code, severity: "error" }]);
});

test.each([
  ["manPages = [ ../man/hello.1 ];", "man/hello.1"],
  ["completions.bash = ../hello.bash;", "hello.bash"],
])("%s warns when the file is neither text nor compressed", (options, path) => {
  expect(problems(options, { [path]: Buffer.alloc(8) })).toMatchObject([{ code: "check/unread-file", file: path }]);
});

test("the preset warns when no package depends on optparse-applicative", () => {
  const preset = 'completions = "optparse-applicative";';
  expect(problems(preset)).toMatchObject([{ code: "executables/no-optparse", severity: "warning" }]);
  const path = "packages/app/app.cabal";
  expect(problems(preset, { [path]: files[path].replace("base,", "base, optparse-applicative,") })).toEqual([]);
});

test("the wizard offers the preset to the executables that can use it", async () => {
  const path = "packages/app/app.cabal";
  const scaffolded = async (cabalFile: string, completions?: boolean) => {
    const dir = folderWith({ ...twoPackages, [path]: cabalFile });
    const { settings } = await scaffoldIn(dir, haskellProject, { answers: { completions } });
    expect(report(dir, { generated: false }).diagnostics).toEqual([]);
    return settings;
  };
  const withParser = files[path].replace("base,", "base, optparse-applicative,");
  expect(await scaffolded(withParser, true)).toContain('executables.hello.completions = "optparse-applicative";');
  expect(await scaffolded(withParser)).not.toContain("executables");
  expect(await scaffolded(files[path], true)).not.toContain("executables");
});

test("an entry by the bare name is reported when one by the full name replaces it", () => {
  const codes = (names: string[]) =>
    diagnose({
      ...files,
      "nix/haskell-project.nix": `{ ${names.map((name) => `executables."${name}".manPages = [ ../man/hello.1 ];`).join(" ")} }`,
    }).map(({ code }) => code);
  expect(codes(["hello", "app:exe:hello"])).toEqual(["executables/shadowed"]);
  expect(codes(["app:exe:hello"])).toEqual([]);
});
