import { ok } from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "../../src/installation.ts";
import type { Installed } from "./installed.ts";
import { commandMedians, type Row, ratio, run, type Trial } from "./measure.ts";

export function scaffoldRows({ scratch, create }: Installed): Row[] {
  const inEmptyFolder =
    (command: [string, ...string[]], verify: (project: string) => void): Trial =>
    () => {
      const folder = mkdtempSync(join(scratch, "scaffold-"));
      const { milliseconds } = run(command, folder);
      verify(join(folder, "hello"));
      rmSync(folder, { recursive: true });
      return milliseconds;
    };
  const createVite = installedPath("node_modules/create-vite/index.js");
  const { ours, vite } = commandMedians(31, {
    ours: inEmptyFolder(create("hello", "--yes"), (project) => {
      const tracked = run(["git", "ls-files"], project).stdout.split("\n");
      for (const file of ["flake.nix", "hello.cabal", "nix/shell.nix", "nix/iog-flake/shell.nix"]) {
        ok(tracked.includes(file), `git does not track ${file} in the scaffold`);
      }
    }),
    vite: inEmptyFolder(
      [process.execPath, createVite, "hello", "--template", "vanilla-ts", "--no-interactive", "--no-immediate"],
      (project) => ok(existsSync(join(project, "src/main.ts")), "create-vite wrote no src/main.ts"),
    ),
  });
  return [ratio("`create-iog-flake --yes`, git included", 1.2, ours, vite, "create-vite")];
}
