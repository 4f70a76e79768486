import { join } from "node:path";
import { nixString } from "../../src/nix/print.ts";
import type { Value } from "../../src/nix/value.ts";
import { nix, outputOf } from "./nix.ts";

/** A Nix function that tests everything that the evaluator claims to know about a value. Forces the value. */
export function claimsOf(value: Value, root = "/", depth = 12): string {
  const is = (type: string, ...tests: string[]) =>
    `(it: ${[`builtins.typeOf it == "${type === "function" ? "lambda" : type}"`, ...tests].join(" && ")})`;
  const inner = (part: Value) => claimsOf(part, root, depth - 1);
  const anyOf = (claims: string[]) => `(it: builtins.any (claim: claim it) [ ${claims.join(" ")} ])`;
  if (depth === 0) return "(it: true)";
  switch (value.kind) {
    case "unknown":
      return value.type ? is(value.type) : "(it: true)";
    case "absent":
      return '(it: it._type == "if" && !it.condition)';
    case "either":
      return anyOf(value.options.map(inner));
    case "string":
      // As JSON, since the REPL takes control characters for editing keys.
      return is("string", `it == builtins.fromJSON ${nixString(JSON.stringify(value.value))}`);
    case "path":
      return is(
        "path",
        `toString it == ${nixString(value.value.startsWith("/") ? value.value : join(root, value.value))}`,
      );
    case "bool":
    case "int":
    case "float":
      return is(value.kind, `it == builtins.fromJSON "${value.value}"`);
    case "list": {
      const claims = value.items.map((item) => inner(item.value()));
      const certain = claims.filter((_, index) => value.items[index]?.certain);
      if (!value.open && certain.length === claims.length) {
        const each = claims.map((claim, index) => `${claim} (builtins.elemAt it ${index})`);
        return is("list", `builtins.length it == ${claims.length}`, ...each);
      }
      const closed = [`builtins.length it <= ${claims.length}`, `builtins.all ${anyOf(claims)} it`];
      return is("list", ...certain.map((claim) => `builtins.any ${claim} it`), ...(value.open ? [] : closed));
    }
    case "set": {
      const tests = [...value.attributes].map(([name, { certain, value: force }]) => {
        const [present, holds] = [`it ? ${nixString(name)}`, `${inner(force())} it.${nixString(name)}`];
        if (certain) return `${present} && ${holds}`;
        return value.open ? "true" : `(${present} -> ${holds})`;
      });
      const names = [...value.attributes.keys()].map(nixString).join(" ");
      return is("set", ...tests, value.open ? "true" : `removeAttrs it [ ${names} ] == { }`);
    }
    default:
      return is(value.kind);
  }
}

/**
 * What each condition comes to in real Nix, or `undefined` where it fails. `tryEval` catches few failures, so this
 * uses the REPL, which goes on after any of them. `setUp` holds bindings such as `lib = import …`, on one line each.
 */
export function askNix(conditions: readonly string[], setUp: readonly string[] = []): (boolean | undefined)[] {
  // The answer is put together by Nix, since the REPL also prints the text of a line that fails.
  const lines = conditions.map((test, index) => `"answer ${index} " + (if ${test} then "holds" else "is false")`);
  const output = outputOf(nix(["repl"], { input: `${[...setUp, ...lines].join("\n")}\n`, env: { NO_COLOR: "1" } }));
  const answers: (boolean | undefined)[] = conditions.map(() => undefined);
  for (const [, index, answer] of output.matchAll(/"answer (\d+) (holds|is false)"/g))
    answers[Number(index)] = answer === "holds";
  return answers;
}
