/** What v4 gave to the user's files, and what each thing is called now. */
import { TODO } from "../migration.ts";
import type { Translate } from "../move/move.ts";
import { type Site, select } from "../move/site.ts";
import { isOnlyBuiltin } from "../move/translate.ts";
import { type Meaning, meaning } from "../old/code.ts";
import type { Terms } from "../old/project.ts";

export const perSystemArguments = {
  repoRoot: meaning("repoRoot"),
  inputs: meaning("systemInputs"),
  pkgs: meaning("pkgs"),
  lib: meaning("lib"),
  system: meaning("system"),
};

const flakeArguments = { repoRoot: meaning("flakeRoot"), inputs: meaning("inputs") };

/** The result of the `mkHaskellProject` that became haskell-project.nix. */
export const PROJECT = "project";
/** The result of the `mkShell` that became shell.nix. */
export const SHELL = "shell";

/** `folderOf` gives the folder that `mkFlake` had as `repoRoot`. */
export function termsOf(folderOf: () => string): Terms {
  return {
    get trees() {
      return {
        repoRoot: { folder: folderOf(), arguments: perSystemArguments },
        flakeRoot: { folder: folderOf(), arguments: flakeArguments },
      };
    },
    argumentSets: { perSystemArguments, flakeArguments },
    isVirtual: ({ root, path }) =>
      (root === PROJECT && !path.slice(0, -1).includes("cabalProject")) ||
      [SHELL, "perSystemArguments", "flakeArguments"].includes(root) ||
      (path[0] === "iogx" && (root === "lib" || (/[iI]nputs$/.test(root) && path.length < 3))),
    supplies: ({ root, path }, name) => {
      if (root !== "lib") return /[iI]nputs$/.test(root) && path.length === 0 && name === "iogx";
      if (path.length === 0) return name === "iogx" || isOnlyBuiltin(name);
      return (
        path.join(".") === "iogx" &&
        /^(mk(Shell|HaskellProject|HydraRequiredJob|ContainerFromCabalExe)|utils)$/.test(name)
      );
    },
  };
}

export const translate: Translate = (found, site) => {
  const { root, path } = found;
  if (root === PROJECT) return translateProject(path, site);
  if (root === SHELL) return translateShell("default", path, site);
  return root === "lib" && path[0] === "iogx" ? translateLibrary(found, site) : undefined;
};

function translateProject(path: readonly string[], site: Site): string {
  const [first, variant = "default"] = path[0] === "variants" ? path : [];
  const inBuild = first
    ? path.slice(2)
    : path[0] === "flake" && /^(cabalProject|devShells?)$/.test(path[1] ?? "")
      ? path.slice(1)
      : path;
  const [field, second, third] = inBuild;
  const raw = ["raw", ...(first ? ["projectVariants", variant] : [])];
  if (field === "cabalProject") return site.need("project", ...raw, ...inBuild.slice(1));
  if (field === "cross" && second && third === "cabalProject")
    return site.need("project", ...raw, "projectCross", second, ...inBuild.slice(3));
  if (field === "devShell") return translateShell(variant, inBuild.slice(1), site);
  if (field === "devShells" && second === "default") return translateShell(variant, inBuild.slice(2), site);
  if (field === "pre-commit-check") return translateShell(variant, inBuild, site);
  return site.compat("project", ...path);
}

function translateShell(name: string, [first, ...rest]: readonly string[], site: Site): string {
  if (first === "pre-commit-check") {
    site.move.draft("pre-commit");
    return site.compat("pre-commit-check", ...rest);
  }
  if (first === "tools") return translateTool(rest, site);
  return site.need("shell", "outputs", "devShells", name, ...(first ? [first, ...rest] : []));
}

/** iogx's shell offered every tool that it knew, in use or not. */
function translateTool([name, ...rest]: readonly string[], site: Site): string {
  const tool = (one: string) => site.need("shell", "tools", one);
  if (name === undefined) return site.need("shell", "tools");
  if (name === "cabal-install") return select(tool("cabal"), rest);
  if (name === "ghc" && site.move.has("haskell-project"))
    return site.need("project", "raw", "pkg-set", "config", "ghc", "package", ...rest);
  const server = "haskell-language-server";
  const value =
    name === `${server}-wrapper`
      ? `${site.need("pkgs", "writeShellScriptBin")} "${name}" ''exec \${${tool(server)}}/bin/${server} "$@"''`
      : `${tool(name)} or ${site.need("pkgs", name)}`;
  return name === server ? select(tool(name), rest) : select(rest.length > 0 ? `(${value})` : value, rest);
}

const utilities: Readonly<Record<string, (site: Site) => string>> = {
  recursiveUpdateMany: (site) => `builtins.foldl' ${site.need("lib", "recursiveUpdate")} { }`,
  mapAttrValues: () => "change: builtins.mapAttrs (_: change)",
  getAttrWithDefault: () => `name: fallback: set: set.\${name} or fallback`,
  filterEmptyStrings: (site) => `${site.need("lib", "remove")} ""`,
  ansiBold: () => `text: "\\\\033[1m\${text}\\\\033[0m"`,
};

function translateLibrary({ path: [, name, ...rest] }: Meaning, site: Site): string {
  const { move } = site;
  if (name === "mkHydraRequiredJob") return site.compat("required-job");
  if (name === "mkContainerFromCabalExe") {
    const input = move.pins.borrow("nix2container");
    return `${site.compat("make-container")} ${site.need("inputs'", input, "packages", "nix2container")}`;
  }
  if (name === "mkShell" || name === "mkHaskellProject") {
    move.pins.borrow("pre-commit-hooks-nix");
    if (move.mentions(/purs-tidy/)) move.pins.borrow("easy-purescript-nix");
    if (name === "mkShell") return site.compat("make-shell");
    const { file, expr } = site.code;
    const call = file.names.parentOf(expr) ?? expr;
    const hasDocuments = /^[^#\n]*\b(readTheDocs|combinedHaddock)\b/m.test(file.text.slice(call.start, call.end));
    const todo = `/* ${TODO}: this project's site and Haddock are no longer built; see \`iog-flake add read-the-docs\` */ `;
    return (hasDocuments ? todo : "") + site.compat("make-project");
  }
  const utility = name === "utils" && Object.hasOwn(utilities, rest[0] ?? "") ? utilities[rest[0] ?? ""] : undefined;
  return (
    utility?.(site) ??
    site.todo(`nothing stands for the old library's \`${select(name ?? "lib", rest)}\`; write it out`)
  );
}
