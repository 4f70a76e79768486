/** What several generations have in common: `pkgs`, `lib`, `system`, the trees of files, and the inputs. */
import { posix } from "node:path";
import { nixKey, nixString } from "../../nix/print.ts";
import { isBuiltin, isGlobal } from "../../nix/syntax/globals.ts";
import type { Meaning } from "../old/code.ts";
import type { TreeEntry } from "../old/project.ts";
import { translateInputs } from "./inputs.ts";
import { type Site, select } from "./site.ts";

/** The builtins that nixpkgs' `lib` has had under the same name since 23.05. iogx's `lib` held all the others too. */
const alsoInLib = new Set(
  (
    "add addErrorContext all any attrNames attrValues bitAnd bitOr bitXor catAttrs concatLists concatMap " +
    "concatStringsSep deepSeq elem elemAt filter foldl' functionArgs genList genericClosure getAttr groupBy hasAttr " +
    "head isAttrs isBool isFloat isFunction isInt isList isPath isString length lessThan listToAttrs mapAttrs " +
    "partition path pathExists readFile replaceStrings seq sort stringLength sub substring tail trace warn zipAttrsWith"
  ).split(" "),
);

export function isOnlyBuiltin(name: string): boolean {
  return (isBuiltin(name) || isGlobal(name)) && !alsoInLib.has(name);
}

/** The roots are `pkgs`, `lib`, `system`, `inputs`, `systemInputs` (with the system folded away) and any tree's. */
export function translateCommon(meaning: Meaning, site: Site): string | undefined {
  const { root, path } = meaning;
  const entry = site.move.old.entryOf(meaning);
  if (entry) return translateEntry(meaning, entry, site);
  if (root === "inputs" || root === "systemInputs") return translateInputs(meaning, site);
  if (root === "lib" && path[0] && isOnlyBuiltin(path[0])) return select("builtins", path);
  return root === "pkgs" || root === "lib" || root === "system" ? site.need(root, ...path) : undefined;
}

/** More files than this would make a set that nobody could read. */
const LARGEST_FOLDER = 40;

function translateEntry(meaning: Meaning, { kind, path, rest }: TreeEntry, site: Site): string {
  const { move } = site;
  const tree = move.old.terms.trees[meaning.root];
  if (kind === "text") return `builtins.readFile ${site.destination.pathTo(path)}`;
  if (kind === "missing") {
    const note = `${site.code.file.path} names ${path}, which does not exist. What uses it fails, as it did before.`;
    if (!move.notes.includes(note)) move.notes.push(note);
    return `throw ${nixString(`${path} does not exist`)}`;
  }
  if (kind !== "folder") return site.use(move.carry(path, tree?.arguments ?? {}), ...rest);
  const names = move.old.disk.list(path);
  const holdsOpened = [...move.old.opened].some((file) => !posix.relative(path, file.path).startsWith(".."));
  if (names.length > LARGEST_FOLDER || holdsOpened) {
    const folder = path === "." ? "the whole repository" : `the folder ${path}`;
    return site.todo(`this was ${folder} as a set of its files; import those that you need, or delete this`);
  }
  const members = names.map((name) => {
    const key = name.replace(/\.nix$/, "");
    return `${nixKey(key)} = ${move.translate(move.old.extend(meaning, [key]), site)}; `;
  });
  return `{ ${members.join("")}}`;
}
