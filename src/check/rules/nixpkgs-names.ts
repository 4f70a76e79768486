import { type Diagnostic, replaceWith, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import type { Name, NixFile } from "../../nix/ast.ts";
import { walk } from "../../nix/syntax/walk.ts";
import { spanIn } from "../subject/flake.ts";
import { timeOf } from "../subject/pins.ts";
import type { Rule } from "../subject/subject.ts";
import { libraryNames } from "./upstream-names.ts";

const DEPRECATED_SINCE = "2025-10-28";

const replacements = new Map([
  ["system", "stdenv.hostPlatform.system"],
  ["hostPlatform", "stdenv.hostPlatform"],
  ["buildPlatform", "stdenv.buildPlatform"],
  ["targetPlatform", "stdenv.targetPlatform"],
]);

/** The names that come right after one of these dotted prefixes. */
function namesAfter({ root }: NixFile, prefixes: readonly string[]): Name[] {
  const names: Name[] = [];
  walk(root, (expr) => {
    if (expr.kind !== "select" || expr.fallback || expr.subject.kind !== "variable") return;
    let prefix = expr.subject.name;
    for (const key of expr.path.slice(0, 2)) {
      if (key.kind !== "static") return;
      if (prefixes.includes(prefix)) names.push(key);
      prefix += `.${key.name}`;
    }
  });
  return names;
}

/** nixpkgs warns about these on every evaluation, without saying where they are. */
export const deprecatedNames: Rule = ({ nixFiles, pins }) => {
  if (!pins.nixpkgs || (timeOf(pins.nixpkgs) ?? Number.POSITIVE_INFINITY) < Date.parse(DEPRECATED_SINCE)) return [];
  return nixFiles
    .filter(({ source }) => [...replacements.keys()].some((name) => source.text.includes(`pkgs.${name}`)))
    .flatMap((file) =>
      namesAfter(file, ["pkgs"]).flatMap((name): Diagnostic[] => {
        const better = replacements.get(name.name);
        if (!better) return [];
        const span = spanIn(file.source, name);
        const fix = replaceWith(span, better, `change to \`pkgs.${better}\``, false);
        return [
          warning(
            "flake/deprecated-name",
            span,
            `\`pkgs.${name.name}\` is deprecated`,
            `write \`pkgs.${better}\``,
            fix,
          ),
        ];
      }),
    );
};

/** Releases differ, and `lib` may have been extended, so only a name that is one slip from a real one is reported. */
export const misspeltLibraryNames: Rule = ({ nixFiles }) => {
  let known: Set<string> | undefined;
  return nixFiles
    .filter(({ source }) => source.text.includes("lib."))
    .flatMap((file) =>
      namesAfter(file, ["lib", "pkgs.lib"]).flatMap((name): Diagnostic[] => {
        known ??= libraryNames();
        const closest = name.name.length < 5 || known.has(name.name) ? undefined : nearest(name.name, known, 1);
        if (!closest) return [];
        const span = spanIn(file.source, name);
        const fix = replaceWith(span, closest, `change to \`${closest}\``, false);
        const message = `nixpkgs has no \`lib.${name.name}\``;
        return [warning("flake/unknown-function", span, message, `the closest name is \`${closest}\``, fix)];
      }),
    );
};
