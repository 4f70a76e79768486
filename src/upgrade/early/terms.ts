/** What v1, v2 and v3 gave to the user's files, and what each thing is called now. */
import { nixKey } from "../../nix/print.ts";
import { Draft } from "../move/draft.ts";
import { translateInputs } from "../move/inputs.ts";
import type { Translate } from "../move/move.ts";
import { rewrite } from "../move/rewrite.ts";
import { type Site, select } from "../move/site.ts";
import { isOnlyBuiltin } from "../move/translate.ts";
import { type Code, type Meaning, meaning } from "../old/code.ts";
import type { Arguments, Terms } from "../old/project.ts";

/** What the translations depend on. It is filled in as the files are read. */
export interface Facts {
  /** The folder that `mkFlake` was given. */
  root: string;
  /** Undefined unless they are written out. */
  compilers?: readonly string[] | undefined;
  defaultCompiler?: string | undefined;
  /** The keys of `projects`, with `*` for each compiler. */
  readonly projectKeys: readonly string[];
  /** v1's `flakeopts`. */
  options?: ReadonlyMap<string, Code>;
  /** Whose input a name meant, where iogx's own were merged with the user's. */
  readonly inputsOutrank?: "iogx" | "user";
}

/** The project of the shell that is being made, and the set of all projects. */
export const PROJECT = "shellProject";
export const PROJECTS = "projects";
/** v3's `l`: nixpkgs' `lib`, the builtins, and some functions of iogx's. */
export const WIDE_LIB = "wideLib";
/** Nix text that stands for itself. */
export const TEXT = "text";

/** `perSystem` is for most files, `project` for the Haskell project's, and `topLevel` for those with no system. */
export type ArgumentSets = Readonly<
  Record<"perSystem" | "project" | "topLevel", Arguments> & Record<string, Arguments>
>;

const additions =
  /\b(composeManyLeft|recursiveUpdateMany|mapAndRecursiveUpdateMany|getAttrWithDefault|getAttrByPathString|hasAttrByPathString|ansiColor|ansiColorEscaped|ansiBold|shellEscape|pkgToExec|plural|mapAttrValues|attrsSize|mapMaybe|filterEmptyStrings|injectAttrName|findDuplicates)\b/;
const lostAdditions =
  /^(ptrace(AttrNames|Show)?|pthrow|valueToString|mergeDisjointAttrsOrThrow|allEquals|(restrict|delete)(Many)?Attrs?ByPath(String)?|iogx(Error|Trace)|deSystemize)$/;

export function termsOf(argumentSets: ArgumentSets, trees: () => Terms["trees"] = () => ({})): Terms {
  return {
    get trees() {
      return trees();
    },
    argumentSets,
    isVirtual: ({ root, path }) =>
      Object.hasOwn(argumentSets, root) ||
      (["lib", WIDE_LIB, PROJECTS, "flakeopts"].includes(root) && path.length === 0) ||
      (root === PROJECT && path.join(".") === "meta") ||
      (/[iI]nputs$/.test(root) && path[0] === "iogx" && path.length < 3),
    supplies: ({ root, path }, name) =>
      root === WIDE_LIB &&
      path.length === 0 &&
      (isOnlyBuiltin(name) || additions.test(name) || lostAdditions.test(name)),
  };
}

export function translationOf(facts: Facts): Translate {
  return (found, site) => {
    const { root, path } = found;
    if (root === TEXT) return path[0];
    if (root === WIDE_LIB) return translateLib(path, site);
    if (root === PROJECTS) return translateProjects(facts, path, site);
    if (root === "flakeopts") return translateOption(facts, path, site);
    if (root === "internals")
      return site.todo(`this was \`${select("src", path)}\` in the old flake library's own files; write it out`);
    if (root === PROJECT) return translateProject(site.need("project"), path, site);
    return root === "inputs" || root === "systemInputs" ? translateMerged(facts, found, site) : undefined;
  };
}

function translateLib(path: readonly string[], site: Site): string {
  const [name] = path;
  if (name === undefined) {
    const isScope = site.code.file.names.parentOf(site.code.expr)?.kind === "with";
    const more = site.move.mentions(additions) && !isScope ? ` // ${site.compat("more-lib")}` : "";
    return isScope ? site.need("lib") : `builtins // ${site.need("lib")}${more}`;
  }
  if (lostAdditions.test(name)) return site.todo(`nothing stands for the old library's \`${name}\`; write it out`);
  return additions.exec(name)?.[0] === name
    ? site.compat("more-lib", ...path)
    : site.move.translate(meaning("lib", ...path), site);
}

/** `build` is our project or one of its variants. */
function translateProject(build: string, path: readonly string[], site: Site): string {
  const meta: Record<string, string> = {
    haskellCompiler: `${build}.compiler`,
    enableProfiling: `${build}.raw.pkg-set.config.enableProfiling`,
    enableHaddock: "false",
    enableCross: "false",
  };
  const used = Object.entries(meta).filter(([key]) => site.move.mentions(new RegExp(`\\b${key}\\b`)));
  const whole = `{ ${used.map(([key, text]) => `${key} = ${text}; `).join("")}}`;
  const [first, second] = path;
  if (first === "meta") return second === undefined ? whole : (meta[second] ?? select(whole, path.slice(1)));
  if (first === "hsPkgs") return select(build, path);
  const readsMeta = site.move.mentions(
    /\.meta\.(haskellCompiler|enable)|\([\w.'-]+\.meta\)\s+(haskellCompiler|enable)/,
  );
  return first === undefined && readsMeta ? `${build}.raw // { meta = ${whole}; }` : select(`${build}.raw`, path);
}

function translateProjects(facts: Facts, [key, ...rest]: readonly string[], site: Site): string {
  const { compilers, defaultCompiler } = facts;
  const project = site.need("project");
  if (key === undefined) {
    if (!compilers) return site.todo("this was every build of the project; use `project` and `project.variants`");
    const all = facts.projectKeys.flatMap((form) => compilers.map((compiler) => form.replace("*", compiler)));
    const members = [...new Set(all)].map((one) => `${nixKey(one)} = ${translateProjects(facts, [one], site)}; `);
    return `{ ${members.join("")}}`;
  }
  const [, compiler = defaultCompiler, cross, profiled] =
    /^(?:(ghc\d+)(-mingwW64|-xwindows)?(?:-default)?(-profiled)?|default)$/.exec(key) ?? [undefined, ""];
  if (compiler === "")
    return site.todo(`the project has no build called \`${key}\`; choose one of \`project.variants\``);
  const name = compiler === defaultCompiler ? (profiled ? "profiled" : undefined) : `${compiler}${profiled ?? ""}`;
  const variant = name && select(`${project}.variants`, [name]);
  const fallback = profiled ? `${project}.variants.profiled` : project;
  const build = variant && !defaultCompiler ? `(${variant} or ${fallback})` : (variant ?? project);
  return cross ? select(`${build}.raw.projectCross.mingwW64`, rest) : translateProject(build, rest, site);
}

function translateOption({ root, options }: Facts, [name, ...rest]: readonly string[], site: Site): string {
  const { destination, move } = site;
  if (name === "repoRoot") return destination.pathTo(root);
  if (name === "inputs") return move.translate(meaning("inputs", ...rest), site);
  const code = options?.get(name ?? "");
  if (!code)
    return site.todo(`this was ${name ? `the option \`${name}\`` : "all the options"} of flake.nix; write it out`);
  const text = destination instanceof Draft ? destination.text(code) : rewrite(move, move.old.peek(code), destination);
  return rest.length > 0 ? select(`(${text})`, rest) : text;
}

/** In v1 and v2, `inputs` held iogx's own inputs too. */
function translateMerged({ inputsOutrank }: Facts, found: Meaning, site: Site): string | undefined {
  const { pins } = site.move;
  if (!inputsOutrank) return undefined;
  const iogx = pins.iogx ?? "";
  const theirs = Object.keys(pins.nodeAt([iogx])?.inputs ?? {}).filter(
    (name) => inputsOutrank === "iogx" || !Object.hasOwn(pins.declared, name),
  );
  const [first, ...rest] = found.path;
  if (first === undefined) {
    const named = theirs.filter((name) => site.move.mentions(new RegExp(`[.\\s]${name}\\b`)));
    const renamed = named.map((name) => [name, pins.borrow(name)] as const).filter(([name, now]) => name !== now);
    if (renamed.length === 0) return undefined;
    const all = translateInputs(found, site);
    return `${all} // { ${renamed.map(([name, now]) => `${nixKey(name)} = ${select(all, [now])}; `).join("")}}`;
  }
  if (!theirs.includes(first)) return undefined;
  const now = [pins.borrow(first), ...rest];
  if (found.root === "inputs" || pins.nodeAt([iogx, first])?.flake === false) return site.need("inputs", ...now);
  const isPlain = pins.nameOf(now[0] ?? "") === now[0];
  return isPlain ? translateInputs({ ...found, path: now }, site) : site.compat("system-inputs", ...now);
}
