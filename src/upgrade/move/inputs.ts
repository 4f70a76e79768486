/** References to the flake's inputs, which iogx offered both as they are and with the system folded away. */
import type { AttrKey, Expr } from "../../nix/ast.ts";
import { type Code, callOf, lastName, type Meaning } from "../old/code.ts";
import { walkCode, wholeOf } from "../old/references.ts";
import type { Site } from "./site.ts";

const perSystem = [
  "packages",
  "legacyPackages",
  "apps",
  "checks",
  "devShells",
  "devShell",
  "defaultPackage",
  "defaultApp",
  "formatter",
  "hydraJobs",
];
const systemless =
  /^(outPath|rev|shortRev|dirtyRev|dirtyShortRev|revCount|narHash|lastModified(Date)?|sourceInfo|inputs|outputs|config|overlays?|(nixos|darwin|home(Manager)?)(Modules?|Configurations)|templates)$/;
const SYSTEM = /^(x86_64|aarch64|i686)-(linux|darwin)$/;

/** Stands for `${system}`, or for a system's name, in the path of a use. */
const A_SYSTEM = "\0system";
/** Ends the path of a use that only wants the input's files. */
const AS_SOURCE = "\0source";

export function translateInputs({ root, path }: Meaning, site: Site): string {
  const { move } = site;
  const [first, ...rest] = path;
  if (first !== undefined && first === move.pins.iogx) {
    const [inputs, name, ...inner] = rest;
    if (inputs === "inputs" && name) return site.need("inputs", move.pins.borrow(name), ...inner);
    return site.todo(`this was ${["the old flake library's input", ...rest].join(" → ")}, which is gone`);
  }
  const now = first === undefined ? [] : [move.pins.nameOf(first), ...rest];
  if (root === "inputs") return site.need("inputs", ...now);
  const ways = usesOf(site.code, path).map((use) => waysToRead(use, site));
  if (ways.every((way) => way.includes("inputs"))) return site.need("inputs", ...now);
  if (ways.every((way) => way.includes("inputs'"))) return site.need("inputs'", ...now);
  return site.compat("system-inputs", ...now);
}

/** Which of iog-flake's two arguments give the same value as iogx's `inputs` did. */
function waysToRead([input, output, third]: readonly string[], { move }: Site): string[] {
  if (input === undefined) return [];
  if (output === A_SYSTEM || third === A_SYSTEM) return ["inputs"];
  const hasNoSystem =
    output === AS_SOURCE || systemless.test(output ?? "") || (output === "lib" && /nixpkgs|flake-utils/.test(input));
  if (hasNoSystem || move.pins.isPlainSource(input)) return ["inputs", "inputs'"];
  return output !== undefined && (perSystem.includes(output) || input === "self") ? ["inputs'"] : [];
}

/** The whole paths by which a reference is read, following any `let` that gives it a name. */
function usesOf({ file, expr }: Code, path: readonly string[], seen = new Set<Expr>()): string[][] {
  const known = path.map((step) => (SYSTEM.test(step) ? A_SYSTEM : step));
  const computed = expr.kind === "select" ? expr.path.find((key) => key.kind === "dynamic") : undefined;
  if (computed) return [[...known, stepOf(computed)]];
  if (path.length > 2 || seen.has(expr)) return [known];
  const parent = file.names.parentOf(expr);
  const further = (next: Expr, steps: readonly string[]) => usesOf({ file, expr: next }, [...known, ...steps], seen);
  seen.add(expr);
  if (parent?.kind === "parens") return further(parent, []);
  if (parent?.kind === "select" && parent.subject === expr) return [[...known, ...parent.path.map(stepOf)]];
  if (isReadAsSource({ file, expr }, parent)) return [[...known, AS_SOURCE]];
  if (parent?.kind !== "let") return [known];
  const binding = parent.bindings.find(({ start, end }) => start <= expr.start && expr.end <= end);
  const name =
    binding?.kind === "assign" ? binding.path.length === 1 && stepOf(binding.path[0]) : lastName({ file, expr });
  if (!binding || !name) return [known];
  const uses: string[][] = [];
  walkCode(wholeOf(file), ({ expr: use }) => {
    if (use.kind !== "variable" || use.name !== name) return;
    const definition = file.names.lookUp(name, use);
    if (definition.kind !== "binding" || definition.owner !== parent) return;
    const holder = file.names.parentOf(use);
    const bindings = holder?.kind === "set" || holder?.kind === "let" ? holder.bindings : [];
    const inherit = bindings.find((one) => one.kind === "inherit" && one.from === use);
    if (inherit?.kind === "inherit") uses.push(...inherit.names.map((one) => [...known, one.name]));
    else uses.push(...further(use, []));
  });
  return uses;
}

function stepOf(key: AttrKey | undefined): string {
  if (key?.kind === "static") return SYSTEM.test(key.name) ? A_SYSTEM : key.name;
  const [only] = key?.expr.kind === "string" ? key.expr.parts : [];
  const inner = only?.kind === "interpolation" ? only.expr : key?.expr;
  const last = inner?.kind === "select" ? inner.path.at(-1) : inner;
  return last && "name" in last && last.name === "system" ? A_SYSTEM : "\0computed";
}

function isReadAsSource({ file, expr }: Code, parent: Expr | undefined): boolean {
  if (parent?.kind === "string" || (parent?.kind === "binary" && parent.operator === "+")) return true;
  if (parent?.kind === "apply") {
    const { callee, given } = callOf({ file, expr: parent });
    return (
      given[0]?.expr === expr &&
      /^(import|callPackage|cleanSource|toString|sourceByRegex|sourceFilesBySuffices)$/.test(lastName(callee) ?? "")
    );
  }
  const binding =
    parent?.kind === "set" ? parent.bindings.find((one) => one.kind === "assign" && one.value === expr) : undefined;
  return binding?.kind === "assign" && /^(src|path|root|https?:.*)$/.test(stepOf(binding.path.at(-1)));
}
