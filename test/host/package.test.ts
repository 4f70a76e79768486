import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installedPath } from "../../src/installation.ts";
import { hostEvaluate, hostSystem } from "../support/host.ts";
import { contentsOf, folderWith, git, writeFiles } from "../support/project.ts";

const start = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
const install = (cwd, source) => start(cwd, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);

/** The sources alone. Packing builds dist/ anew, which must not happen under the other tests. */
function copyOfCheckout() {
  const copy = folderWith();
  const paths = git(installedPath(), "ls-files", "--cached", "--others", "--exclude-standard", "-z").split("\0");
  for (const path of paths.filter(
    (path) => path !== "" && !path.startsWith("test/") && existsSync(installedPath(path)),
  )) {
    cpSync(installedPath(path), join(copy, path));
  }
  return copy;
}

function doesTheMainJob(home) {
  const command = (name, ...args) => start(home, join(home, "node_modules/.bin", name), ...args);
  expect(readdirSync(join(home, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["create-iog-flake"]);
  command("create-iog-flake", "hello", "--yes", "--with", "haskell-project,shell,hydra-jobs,read-the-docs");
  const project = join(home, "hello");
  writeFiles(project, { "nix/config.nix": '{ description = "Edited"; }', ".iog-flakerc.yaml": "folder: nix\n" });
  expect(() => command("iog-flake", "check", "hello")).toThrow();
  expect(command("iog-flake", "generate", "hello")).toContain("wrote flake.nix");
  expect(command("iog-flake", "check", "--strict", "hello")).toContain("no problems");
  expect(command("iog-flake", "explain", "generated/stale")).toContain("iog-flake generate");
  // `check --deep` hands these to Nix where they lie. The other skeletons are packed.
  for (const folder of ["skeletons/deep", "skeletons/components/lib"]) {
    expect(contentsOf(join(home, "node_modules/create-iog-flake", folder))).toEqual(contentsOf(installedPath(folder)));
  }
  expect(hostEvaluate(project, `.#packages.${hostSystem}`, "builtins.attrNames")).toContain("hello:exe:hello");
}

test("installed from `npm pack`", () => {
  const checkout = copyOfCheckout();
  symlinkSync(installedPath("node_modules"), join(checkout, "node_modules"));
  // As pre-commit does, this takes all that is printed for the file's name.
  const packed = start(checkout, "npm", "pack").trim();
  const home = folderWith({ "package.json": "{}" });
  install(home, join(checkout, packed));
  doesTheMainJob(home);
});

test("installed from a git URL", () => {
  const checkout = copyOfCheckout();
  git(checkout, "init", "--quiet");
  git(checkout, "add", "--all");
  git(checkout, "commit", "--quiet", "--message", "Copy");
  const home = folderWith({ "package.json": "{}" });
  install(home, `git+file://${checkout}`);
  doesTheMainJob(home);
});
