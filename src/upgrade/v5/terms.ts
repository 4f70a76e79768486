/** The values that the template's files handed to one another, and what each is called now. */
import { asOneTerm } from "../../nix/print.ts";
import { indentationAt } from "../../nix/syntax/characters.ts";
import { Draft } from "../move/draft.ts";
import { indent } from "../move/layout.ts";
import type { Translate } from "../move/move.ts";
import { type Site, select } from "../move/site.ts";
import type { Code, Meaning } from "../old/code.ts";
import type { Field } from "../old/fields.ts";
import type { Terms } from "../old/project.ts";
import { PROJECT } from "../v4/terms.ts";
import { StaysCode } from "./parts.ts";

/** The result of outputs.nix. */
export const OUTPUTS = "outputs";
/** A shell that shell.nix now gives. The path starts with its name. */
export const SHELL = "shell";
/** The function that made a shell from a variant's name. */
export const SHELL_BY_NAME = "shellByName";
/** That function's argument, which the template calls `ghc`. */
export const VARIANT = "variant";
/** The haskell.nix project of the shell being made. */
export const OWN_BUILD = "ownBuild";
/** The result of git-hooks.nix's `run`. */
export const HOOKS = "hooks";

/** What the translations need to know. It is filled in as the parts are found. */
export interface Found {
  outputs?: Code;
  /** Whether an overlay adds to `pkgs.lib`, which then differs from iog-flake's `lib`. */
  extendsLib?: boolean;
  /** Whether the project came from `cabalProject`, whose result holds the packages too. */
  holdsPackages?: boolean;
  /** `flake.variants`, as it was written. */
  variants?: Field | undefined;
  /** Whether every shell's build is the same as the default one. */
  hasOneBuild?: boolean;
  /** Whether the old shell was for the default build alone, so that its code knows of no other. */
  hasOneShell?: boolean;
  /** Nix text for `VARIANT`, in shell.nix or elsewhere. */
  variantText?: (site: Site, isInShell: boolean) => string;
  /** Whether the hooks are read by more than the shell. */
  readsHooks?: boolean;
}

export function termsOf(found: Found): Terms {
  return {
    trees: {},
    argumentSets: {},
    isSelfContained: true,
    isVirtual: ({ root, path }) =>
      (root === PROJECT && path.length === 1) ||
      (root === "pkgs" && path.join(".") === "lib") ||
      (path.length === 0 && ["inputs", "pkgs", "lib", "system", OWN_BUILD, HOOKS].includes(root)),
    supplies: () => false,
    normalise: (one) =>
      one.root === "pkgs" && one.path[0] === "lib" && !found.extendsLib
        ? { root: "lib", path: one.path.slice(1) }
        : one,
  };
}

export function translateWith(found: Found): Translate {
  return ({ root, path }, site) => {
    const isInShell = site.destination.path === site.move.pathOf("shell");
    if (root === "lib") return site.need("lib", ...path);
    if (root === PROJECT) return translateProject(path.slice(1), site, found, isInShell);
    if (root === OWN_BUILD) return site.need("project", "raw", ...path);
    if (root === VARIANT) return found.variantText?.(site, isInShell);
    if (root === SHELL) return site.need("shell", "outputs", "devShells", ...path);
    if (root === SHELL_BY_NAME) return `name: ${site.need("shell", "outputs", "devShells")}.\${name}`;
    if (root === HOOKS) return translateHooks({ root, path }, site, found, isInShell);
    if (root !== OUTPUTS || !found.outputs || !(site.destination instanceof Draft)) return undefined;
    return placed(site, site.destination.text(found.outputs), path);
  };
}

/** Text from elsewhere, indented for the place where it goes. */
function placed({ code }: Site, text: string, path: readonly string[]): string {
  const margin = indentationAt(code.file.text, code.expr.start).length;
  return select(asOneTerm(indent(text, margin).trimStart()), path);
}

const ofEveryProject =
  /^(args|append\w+|extend|flake'?|getComponent|getPackage|ghcWith\w+|hsPkgs|pkgs|pkg-set|plan-nix|project[A-Z]\w+|roots|shell(For)?|tools?)$/;

function translateProject(path: readonly string[], site: Site, found: Found, isInShell: boolean): string {
  // The project's own `flake.variants` now holds modules that iog-flake made from these.
  if (path.slice(0, 3).join(".") === "args.flake.variants" && site.destination instanceof Draft) {
    const written = found.variants ? site.destination.valueText(found.variants) : "{ }";
    return placed(site, written, path.slice(3));
  }
  const [first] = path;
  const followsShell = first !== undefined && first !== "projectVariants" && (found.hasOneBuild || found.hasOneShell);
  const part = (...steps: string[]) => site.need("project", ...(isInShell && !followsShell ? ["base"] : []), ...steps);
  if (!found.holdsPackages || ofEveryProject.test(first ?? "")) return part("raw", ...path);
  return first === undefined ? `${part("hsPkgs")} // ${part("raw")}` : part("hsPkgs", ...path);
}

function translateHooks({ path }: Meaning, site: Site, found: Found, isInShell: boolean): string {
  if (!isInShell) {
    found.readsHooks = true;
    return site.need("inputs'", "self", "checks", "pre-commit", ...path);
  }
  // pre-commit.nix adds both to the shell by itself.
  if (path.join(".") === "shellHook") return '""';
  if (path.join(".") === "enabledPackages") return "[ ]";
  throw new StaysCode("hooks", "the shell reads more of them than `shellHook` and `enabledPackages`");
}
