import { join } from "node:path";
import { expect, test } from "vitest";
import { hostBuild, hostEvaluate, hostNix, hostSystem } from "../support/host.ts";
import { folderWith, generated, report } from "../support/project.ts";
import { savedForms, withTabs } from "../support/saved-forms.ts";
import { create } from "../support/wizard.ts";

const { bom, crlf, cr } = savedForms;
const cabalFile = (name) => `cabal-version: 3.0\nname: ${name}\nversion: 1\nexecutable ${name}\n  main-is: Main.hs\n`;
const packages = { "a/a.cabal": cabalFile("a"), "a/Main.hs": "", "b/b.cabal": cabalFile("b"), "b/Main.hs": "" };

test("a project in a folder with a space and an accent builds, and its shell works", () => {
  const parent = folderWith();
  const flags = ["--yes", "--name", "hello", "--systems", hostSystem, "--packages", "jq"];
  expect(create(parent, ["my café", ...flags]).status).toBe(0);
  const dir = join(parent, "my café");
  expect(hostBuild(dir, ".#hello")).toContain("hello");
  const { stdout, stderr } = hostNix(dir, ["develop", "-c", "jq", "-n", "1+1"]);
  expect(stdout, stderr).toContain("2");
});

test("the flake's own files may be in such a folder", () => {
  const dir = generated({
    ".iog-flakerc.json": '{ "folder": "my café" }',
    "my café/shell.nix": '{ scripts.greet.exec = ./. + "/où ça.sh"; }',
    "my café/où ça.sh": "echo there\n",
  });
  const { stdout, stderr } = hostNix(dir, ["develop", "-c", "greet"]);
  expect(stdout, stderr).toContain("there");
});

test.each([
  ["haskell.nix", { "cabal.project": bom(cr("packages: a\nIMPORT: more\n")), more: bom(crlf("packages: b\n")) }],
  ["nixpkgs", { "cabal.project": bom(cr("packages: a\nIMPORT: more\n")), more: bom(crlf('packages: "où ça"\n')) }],
  ["nixpkgs", { "stack.yaml": bom(cr('packages: # Ours\n- a\n- "où ça"\nresolver: lts-24.1\n')) }],
])("%s finds the packages that `check` finds in %j", (backend, files) => {
  // The stand-in for haskell.nix's planner knows no quotes.
  const folder = backend === "nixpkgs" ? "où ça/" : "b/";
  const moved = Object.entries(packages).map(([path, text]) => [path.replace("b/", folder), text]);
  const dir = generated({
    ...Object.fromEntries(moved),
    ...files,
    "nix/haskell-project.nix": `{ backend = "${backend}"; }`,
  });
  expect(hostEvaluate(dir, `.#packages.${hostSystem}`, "builtins.attrNames")).toEqual(
    expect.arrayContaining(["a", "b"]),
  );
});

test("a mix.exs with tabs and CRLF gives its name and version", () => {
  const manifest = crlf(withTabs('def project do\n  [\n    app: :demo,\n    version: "1.2.3"\n  ]\nend\n'));
  const dir = generated({ "nix/beam-project.nix": "{ }", "mix.exs": manifest });
  expect(report(dir).diagnostics).toEqual([]);
  expect(hostEvaluate(dir, `.#packages.${hostSystem}.demo.version`)).toBe("1.2.3");
});
