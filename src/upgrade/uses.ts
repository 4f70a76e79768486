/** Finds the CI files and scripts that name something which the upgrade renames or removes. */
import { posix } from "node:path";
import type { Disk } from "../project/disk.ts";
import { locateWorkTree } from "../project/git/locate.ts";
import { openDisk } from "../project/open-disk.ts";
import type { ManualStep, RenamedOutput } from "./migration.ts";

const SCRIPT =
  /(\.(ya?ml|sh|bash|zsh|nix|mk|py|toml|just)|^(GNU)?[Mm]akefile|^[Jj]ustfile|^Dockerfile.*|^Jenkinsfile|^\.envrc|^package\.json)$/;
const SCRIPT_FOLDER = /(^|\/)(scripts?|bin|ci|\.ci|\.buildkite)$/;
const SKIPPED = /^(\.git|\.direnv|\.stack-work|node_modules|dist-newstyle|iog-flake)$/;

/** `.#a.b`, `"$DIR"#a` or `github:owner/repo#a`, but not a web address's fragment or a comment. */
const INSTALLABLE =
  /(?<![^\s"'=(])(?!https?:)[^\s#]*[^\s#"']["']?#((?:[\w.:"'\\-]|\$\{\{.*?\}\}|\$[{(].*?[})]|\$\w+)+)/g;
const SYSTEM_STEP = /^([^.]+)\.(\w+-(linux|darwin)|\$\{\{.*?\}\}|\$[{(].*?[})]|\$\w+)(?=\.|$)/;

export interface Retired {
  readonly pattern: RegExp;
  readonly message: string;
}

/** For a flake in a subfolder: the lines at the top of the repository that name its outputs, as in `./folder#name`. */
export function usesFromAbove(disk: Disk, renamed: readonly RenamedOutput[]): ManualStep[] {
  const tree = locateWorkTree(disk.root);
  const folder = tree?.prefix.replace(/\/$/, "");
  if (!tree || !folder) return [];
  const top = openDisk(tree.top);
  const namesIt = ({ file, line }: ManualStep) => {
    const text = top.text(file)?.text.split("\n")[line - 1] ?? "";
    return [`${folder}#`, `${folder}/#`].some((address) => text.includes(address));
  };
  return usesOfOldNames(top, renamed, [])
    .filter(namesIt)
    .map((step) => ({ ...step, file: posix.relative(`/${folder}`, `/${step.file}`) }));
}

export function usesOfOldNames(
  disk: Disk,
  renamed: readonly RenamedOutput[],
  removed: readonly string[],
  retired: readonly Retired[] = [],
): ManualStep[] {
  const newNames = new Map(renamed.map(({ from, to }) => [from, to]));
  return scriptsUnder(disk, ".", 6).flatMap((file) => {
    const lines = disk.text(file)?.text.split("\n") ?? [];
    return lines.flatMap((text, index) => {
      if (/^\s*#/.test(text) || text.length > 2000) return [];
      const outputs = Array.from(text.matchAll(INSTALLABLE)).flatMap(([, written = ""]) => {
        const path = written
          .replace(/["'\\]/g, "")
          .replace(/[.:]+$/, "")
          .replace(SYSTEM_STEP, "$1");
        const from = [path, `packages.${path}`, `apps.${path}`].find((name) => newNames.has(name));
        return from ? [`the output \`${from}\` is now \`${newNames.get(from)}\``] : [];
      });
      const files = removed
        .filter(
          (path) => text.includes(path) && new RegExp(`(^|[\\s"'(]|\\./)${path.replace(/[^\w/]/g, "\\$&")}`).test(text),
        )
        .map((path) => `${path} is gone: its settings are in the files beside it`);
      const others = retired.filter(({ pattern }) => pattern.test(text)).map(({ message }) => message);
      return [...new Set([...outputs, ...files, ...others])].map((message) => ({ file, line: index + 1, message }));
    });
  });
}

/** A folder with a flake of its own names that flake's outputs. */
function scriptsUnder(disk: Disk, folder: string, depth: number): string[] {
  return disk.list(folder).flatMap((name) => {
    const path = posix.join(folder, name);
    if (SKIPPED.test(name) || disk.link(path) !== undefined) return [];
    if (disk.kind(path) === "file")
      return SCRIPT.test(name) || (SCRIPT_FOLDER.test(folder) && !name.includes(".")) ? [path] : [];
    return depth > 0 && !disk.kind(`${path}/flake.nix`) ? scriptsUnder(disk, path, depth - 1) : [];
  });
}
