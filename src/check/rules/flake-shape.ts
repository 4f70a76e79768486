/** What Nix demands of flake.nix before it evaluates anything, in src/libflake/flake.cc. */
import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import { nearest, suggestion } from "../../diagnostics/nearest.ts";
import type { Expr } from "../../nix/ast.ts";
import { withoutParens } from "../../nix/syntax/walk.ts";
import { literalText, spanIn, type Written } from "../subject/flake.ts";
import { followsPath } from "../subject/pins.ts";
import type { Rule } from "../subject/subject.ts";

type Kind = "string" | "path" | "boolean" | "number" | "list" | "set" | "function" | "null";

const topLevel = ["description", "inputs", "outputs", "nixConfig"];
const inputAttributes = ["url", "follows", "flake", "inputs"];

export const flakeShape: Rule = ({ flake }) => {
  if (!flake) return [];
  const { members, key } = flake.top;
  if (!members) {
    const help = "start the file with `{`, and move any `let` or arguments inside `outputs`";
    return [error("flake/not-a-set", key, "flake.nix must be written as a set, with nothing around it", help)];
  }
  const found = [...members].flatMap(([name, member]) => {
    if (name === "description") return expect(member, "`description`", ["string"]);
    if (name === "outputs") return expect(member, "`outputs`", ["function"]);
    if (name === "inputs") return checkInputs(member, true);
    if (name === "nixConfig") return checkSettings(member);
    const closest = nearest(name, topLevel);
    const help = closest ? `the closest attribute is \`${closest}\`` : "move it into what `outputs` returns";
    return error("flake/unknown-attribute", member.key, `a flake has no attribute \`${name}\``, help);
  });
  if (nearest("outputs", members.keys()) !== undefined) return found;
  return [...found, error("flake/no-outputs", key, "this flake has no `outputs`", "add `outputs = inputs: { };`")];
};

/** Undefined for a name, which in a `rec` set may stand for a literal. */
function kindOf(expr: Expr): Kind | "computed" | undefined {
  switch (expr.kind) {
    case "string":
    case "path":
      return literalText(expr) === undefined ? "computed" : expr.kind;
    case "int":
    case "float":
      return "number";
    case "list":
    case "set":
    case "function":
      return expr.kind;
    case "variable":
      return expr.name === "true" || expr.name === "false" ? "boolean" : expr.name === "null" ? "null" : undefined;
    default:
      return "computed";
  }
}

function expect({ key, members, expr }: Written, what: string, wanted: readonly Kind[]): Diagnostic[] {
  const kind = members ? "set" : expr && kindOf(expr);
  if (kind === undefined || wanted.some((one) => one === kind)) return [];
  const span = expr ? spanIn(key.source, expr) : key;
  if (kind === "computed") {
    const help = wanted.includes("function")
      ? "write it as a function: `outputs = inputs: import ./outputs.nix inputs;`"
      : "write the value out in full";
    return [error("flake/not-literal", span, `${what} is computed, but Nix reads it without evaluating`, help)];
  }
  const message = `${what} must be a ${wanted.join(" or a ")}, but this is ${kind === "null" ? kind : `a ${kind}`}`;
  const help =
    wanted.includes("set") && kind === "string" ? 'an input is written `name.url = "…";`' : `write a ${wanted[0]}`;
  return [error("flake/wrong-type", span, message, help)];
}

function checkSettings(settings: Written): Diagnostic[] {
  return [
    ...expect(settings, "`nixConfig`", ["set"]),
    ...[...(settings.members ?? [])].flatMap(([name, setting]) => [
      ...expect(setting, `\`${name}\``, ["string", "path", "number", "boolean", "list"]),
      ...(setting.expr?.kind === "list" ? setting.expr.items : []).flatMap((item) =>
        expect({ key: setting.key, expr: withoutParens(item) }, `an item of \`${name}\``, ["string"]),
      ),
    ]),
  ];
}

function checkInputs(inputs: Written, isTop: boolean): Diagnostic[] {
  return [
    ...expect(inputs, "`inputs`", ["set"]),
    ...[...(inputs.members ?? [])].flatMap(([name, input]) => [
      ...expect(input, `the input \`${name}\``, ["set"]),
      ...(name === "self" && isTop ? [] : checkInput(name, input.members ?? new Map())),
    ]),
  ];
}

function checkInput(input: string, attributes: ReadonlyMap<string, Written>): Diagnostic[] {
  return [...attributes].flatMap(([name, attribute]) => {
    const what = `\`${name}\``;
    if (name === "inputs") return checkInputs(attribute, false);
    if (name === "url") return expect(attribute, what, ["string", "path"]);
    if (name === "flake") return expect(attribute, what, ["boolean"]);
    if (name === "follows") return [...expect(attribute, what, ["string"]), ...checkFollows(attribute)];
    if (name === "publicKeys" || name === "type") return [];
    if (attribute.members) {
      let help = `to override an input of \`${input}\`, write \`${input}.inputs.${name}\`; a name may have no dot`;
      if (input === "inputs") help = "`inputs` is written twice: remove the inner one";
      return error("flake/invalid-input", attribute.key, `the input \`${input}\` cannot hold a set ${what}`, help);
    }
    if (attributes.has("type")) return expect(attribute, what, ["string", "boolean", "number"]);
    const help = nearest(name, inputAttributes, 2)
      ? suggestion(name, inputAttributes, "attribute")
      : `add \`type\`, or put it in the address: \`url = "…?${name}=…";\``;
    return error("flake/invalid-input", attribute.key, `Nix does not accept ${what} on this input`, help);
  });
}

function checkFollows({ key, expr }: Written): Diagnostic[] {
  const bad = followsPath(literalText(expr) ?? "").find((name) => !/^[a-zA-Z][\w-]*$/.test(name));
  if (bad === undefined || !expr) return [];
  const message = `\`follows\` cannot name \`${bad}\`: only letters, digits, \`-\` and \`_\` are allowed`;
  const help = "join the names with `/`, and rename an input that has a dot, such as `haskell.nix` to `haskell-nix`";
  return [error("flake/invalid-input", spanIn(key.source, expr), message, help)];
}
