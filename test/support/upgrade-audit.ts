/** Questions about a finished upgrade, as `upgradeIn` gives it. Each answers with a list of faults. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tokens } from "../../src/nix/syntax/tokens.ts";
import { resolveInput } from "../../src/project/lock.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { OldProject } from "../../src/upgrade/old/project.ts";
import { templateComments } from "../../src/upgrade/old/template-comments.ts";
import { contentsOf } from "./project.ts";

const wordsOf = (text) => text.match(/[\p{L}\p{N}_]+/gu) ?? [];
const squeezed = (text) => text.replace(/[\s#]+/g, "");

/** The words of any flake that used iogx, which need not outlive it. */
const everyGeneration = `iogx inputs outputs lib mkFlake repoRoot nix pkgs system self import config url follows flake true false null
  github input output hk zeme wana iohk haskell hackage CHaP nixpkgs https chap intersectmbo org io cardano packages`;

/**
 * The comment lines, and the words of names, strings and paths, that were in the old Nix files and are in no new one.
 * The template's own comments do not count. `vocabulary` has the words of the generation's own interface.
 */
export function lostText({ dir, before, after }, vocabulary = "") {
  const now = Object.entries(after).filter(([path]) => path.endsWith(".nix") && !/\/(iog-flake|compat)\//.test(path));
  const text = now.map(([, one]) => one).join("\n");
  const files = Object.keys(before).filter((path) => path.endsWith(".nix"));
  const known = new Set(wordsOf(`${text} ${everyGeneration} ${vocabulary} ${files.join(" ")}`));
  const allComments = squeezed(text);
  const old = new OldProject(openDisk(dir, new Map(Object.entries(before))), {});
  return files.flatMap((path) => {
    const file = old.load(path);
    if (!file) return [];
    const comments = file.syntax.comments.filter((comment) => !templateComments(file).has(comment));
    const lines = comments.flatMap(({ start, end }) => file.text.slice(start, end).split("\n"));
    const code = Array.from(tokens(file.text), ({ kind, start, end }) =>
      kind === "comment" ? "" : file.text.slice(start, end),
    );
    const words = code.filter((piece) => !/^(let|in|inherit|rec|with)$|[:/]iogx\b/.test(piece)).flatMap(wordsOf);
    return [
      ...lines.filter((line) => !allComments.includes(squeezed(line))),
      ...new Set(words.filter((word) => !known.has(word))),
    ].map((lost) => `${path}: ${lost.trim()}`);
  });
}

/** What the components read, and what iogx called it. */
const readByComponents = {
  "haskell-nix": "haskell-nix",
  "iohk-nix": "iohk-nix",
  "git-hooks": "pre-commit-hooks-nix",
  "nixpkgs-x86_64-linux": "nixpkgs",
  nixpkgs: "nixpkgs",
};

/** Each input that is not at the revision it had, with its own inputs at any depth. Also nodes that nothing reaches. */
export function pinChanges({ dir, before }) {
  if (!before["flake.lock"]) return [];
  const [old, now] = [before["flake.lock"], readFileSync(join(dir, "flake.lock"), "utf8")].map((text) =>
    JSON.parse(text),
  );
  const faults = [];
  const seen = new Set();
  const compare = (oldPath, newPath) => {
    const [a, b] = [resolveInput(old, oldPath), resolveInput(now, newPath)];
    if (!a || a.key === old.root || seen.has(`${a.key} ${b?.key}`)) return;
    seen.add(`${a.key} ${b?.key}`);
    if (JSON.stringify(a.node.locked) !== JSON.stringify(b?.node.locked)) faults.push(`${newPath.join("/")} has moved`);
    else for (const name of Object.keys(a.node.inputs ?? {})) compare([...oldPath, name], [...newPath, name]);
  };
  const [oldInputs, newInputs] = [old, now].map((lock) => Object.keys(lock.nodes[lock.root].inputs ?? {}));
  const iogx = oldInputs.find((name) => name === "iogx" || resolveInput(old, [name])?.node.original?.repo === "iogx");
  // The generated flake goes through the systems by itself.
  const isSpent = (name) =>
    resolveInput(old, [name])?.node.original?.repo === "flake-utils" && !newInputs.includes(name);
  for (const name of oldInputs.filter((one) => one !== iogx && (iogx || !isSpent(one))))
    compare([name], [newInputs.includes(`own-${name}`) ? `own-${name}` : name]);
  const hasOwnNixpkgs = newInputs.some((name) => /^nixpkgs-\w+-(linux|darwin)$/.test(name));
  for (const [name, was] of Object.entries(iogx ? readByComponents : {})) {
    if (newInputs.includes(name) && !(name === "nixpkgs" && hasOwnNixpkgs)) compare([iogx, was], [name]);
  }
  const reached = new Set([now.root]);
  for (const key of reached) {
    for (const edge of Object.values(now.nodes[key].inputs ?? {})) if (typeof edge === "string") reached.add(edge);
  }
  const pinned = new Set(Object.values(old.nodes).map(({ locked }) => JSON.stringify(locked)));
  for (const [key, { locked }] of Object.entries(now.nodes)) {
    if (!reached.has(key)) faults.push(`nothing reaches ${key}`);
    if (!pinned.has(JSON.stringify(locked))) faults.push(`${key} is a new pin`);
  }
  if (iogx && newInputs.includes(iogx)) faults.push("iogx is still an input");
  return faults;
}

/** The flake's Nix files whose code, comments aside, still names iogx or `repoRoot`. */
export function namingIogx(dir) {
  const inFolder = existsSync(join(dir, "nix")) ? contentsOf(join(dir, "nix")) : {};
  const files = { ...inFolder, "../flake.nix": readFileSync(join(dir, "flake.nix"), "utf8") };
  const names = (text) =>
    Array.from(tokens(text)).some(
      ({ kind, start, end }) => kind !== "comment" && /\biogx\b|^repoRoot$/.test(text.slice(start, end)),
    );
  return Object.keys(files).filter((path) => path.endsWith(".nix") && names(files[path]));
}
