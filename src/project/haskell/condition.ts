import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import { MAX_NESTING } from "./fields.ts";
import type { Condition, Entry, Facts, Located } from "./model.ts";
import { parsedOnce } from "./parsed-once.ts";
import { parseVersion, parseVersionRange, satisfies, seriesSatisfies } from "./version.ts";

/** Text that is not a condition gives `unknown`. */
export const parseCondition = parsedOnce(readCondition);

function readCondition(text: string): Condition {
  const tokens = text.toLowerCase().match(/&&|\|\||\^>=|[<>=]=|[^\s()!&|<>=^]+|\S/g) ?? [];
  let at = 0;

  const take = (token: string): boolean => {
    if (tokens[at] !== token) return false;
    at++;
    return true;
  };

  const joined = (kind: "and" | "or", separator: string, operand: () => Condition | undefined) => {
    const operands: Condition[] = [];
    do {
      const condition = operand();
      if (!condition) return undefined;
      operands.push(condition);
    } while (take(separator));
    return operands.length === 1 ? operands[0] : { kind, operands };
  };

  const compilerTest = (compiler: string): Condition | undefined => {
    const start = at;
    for (let open = 0; at < tokens.length && (open > 0 || tokens[at] !== ")"); at++) {
      if (tokens[at] === "(") open++;
      else if (tokens[at] === ")") open--;
    }
    const range = parseVersionRange(tokens.slice(start, at).join(" "));
    return range && { kind: "impl", compiler, range };
  };

  const simple = (depth: number): Condition | undefined => {
    if (depth > MAX_NESTING) return undefined;
    const token = tokens[at++];
    if (token === "true" || token === "false") return { kind: "literal", value: token === "true" };
    if (token === "!") {
      const operand = simple(depth + 1);
      return operand && { kind: "not", operand };
    }
    let condition: Condition | undefined;
    if (token === "(") condition = either(depth + 1);
    else if (take("(")) {
      const name = tokens[at++] ?? "";
      if (token === "impl") condition = compilerTest(name);
      else if (token === "os" || token === "arch" || token === "flag") condition = { kind: token, name };
    }
    return take(")") ? condition : undefined;
  };

  const either = (depth: number): Condition | undefined =>
    joined("or", "||", () => joined("and", "&&", () => simple(depth)));

  const condition = either(0);
  return condition && at === tokens.length ? condition : { kind: "unknown" };
}

export function badCondition(test: Located): Diagnostic {
  return error(
    "cabal/bad-condition",
    test.span,
    "this is not a condition that cabal can read",
    "use `os(…)`, `arch(…)`, `impl(…)`, `flag(…)`, `true` or `false`, joined by `&&`, `||` and `!`",
  );
}

/** Visits each entry other than `if`, `elif` and `else`, with the tests around it. */
export function walkBranches(
  entries: readonly Entry[],
  conditions: readonly Condition[],
  visit: (entry: Entry, conditions: readonly Condition[]) => void,
  onTest?: (condition: Condition, text: Located) => void,
): void {
  let otherwise: readonly Condition[] | undefined;
  for (const entry of entries) {
    const earlier = otherwise;
    otherwise = undefined;
    if (entry.kind === "section" && (entry.name === "if" || (entry.name === "elif" && earlier))) {
      const outer = entry.name === "elif" && earlier ? earlier : conditions;
      const test = parseCondition(entry.argument.value);
      onTest?.(test, entry.argument.value ? entry.argument : { value: "", span: entry.nameSpan });
      walkBranches(entry.children, [...outer, test], visit, onTest);
      otherwise = [...outer, { kind: "not", operand: test }];
    } else if (entry.kind === "section" && entry.name === "else" && earlier) {
      walkBranches(entry.children, earlier, visit, onTest);
    } else {
      visit(entry, conditions);
    }
  }
}

/** Other spellings that Cabal or Nix has for a system's name. */
const ALIASES: Readonly<Record<string, string>> = {
  darwin: "osx",
  mingw32: "windows",
  win32: "windows",
  kfreebsdgnu: "freebsd",
  solaris2: "solaris",
  gnu: "hurd",
  "linux-android": "android",
};

function osName(name: string): string {
  const lower = name.toLowerCase();
  return (Object.hasOwn(ALIASES, lower) && ALIASES[lower]) || lower;
}

/** `conditions` can be one test, or a list of tests that must all hold. Undefined when the facts do not decide it. */
export function evaluateCondition(conditions: Condition | readonly Condition[], facts: Facts): boolean | undefined {
  if ("length" in conditions && conditions.length === 0) return true;
  const condition: Condition = "kind" in conditions ? conditions : { kind: "and", operands: conditions };
  switch (condition.kind) {
    case "literal":
      return condition.value;
    case "unknown":
      return undefined;
    case "os":
      return facts.os === undefined ? undefined : osName(facts.os) === osName(condition.name);
    case "arch": {
      const arch = facts.arch?.toLowerCase();
      return arch === undefined ? undefined : (arch === "i686" ? "i386" : arch) === condition.name;
    }
    case "flag":
      return Object.entries(facts.flags ?? {}).findLast(([name]) => name.toLowerCase() === condition.name)?.[1];
    case "impl": {
      // Both backends build with GHC only.
      if (condition.compiler !== "ghc") return false;
      if (condition.range.kind === "any") return true;
      const version = typeof facts.ghc === "string" ? parseVersion(facts.ghc) : facts.ghc;
      if (!version) return undefined;
      return version.length === 2 ? seriesSatisfies(version, condition.range) : satisfies(version, condition.range);
    }
    case "not": {
      const value = evaluateCondition(condition.operand, facts);
      return value === undefined ? undefined : !value;
    }
    case "and":
    case "or": {
      const decisive = condition.kind === "or";
      const values = condition.operands.map((operand) => evaluateCondition(operand, facts));
      if (values.includes(decisive)) return decisive;
      return values.includes(undefined) ? undefined : !decisive;
    }
  }
}

/** The flags that a condition tests. */
export function flagsIn(condition: Condition): string[] {
  if (condition.kind === "flag") return [condition.name];
  if (condition.kind === "not") return flagsIn(condition.operand);
  return "operands" in condition ? condition.operands.flatMap(flagsIn) : [];
}
