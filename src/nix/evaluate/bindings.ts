import type { Span } from "../../diagnostics/source.ts";
import type { AttrKey, Binding, Expr } from "../ast.ts";
import type { Attribute, Lazy, Value } from "../value.ts";
import { select } from "./attributes.ts";
import { delay, evaluate } from "./expression.ts";
import { fail, wrongType } from "./failure.ts";
import { lookUp, nested, type Scope, spanIn } from "./scope.ts";
import { doubted } from "./undecided.ts";
import { type AttributeSet, mayBe, set } from "./values.ts";

/** A binding with the first `skip` keys of its path already used up. */
interface Entry {
  readonly binding: Binding;
  readonly skip: number;
}

type Assignment = Entry & { readonly binding: { readonly kind: "assign" } };

const whole = (bindings: readonly Binding[]): Entry[] => bindings.map((binding) => ({ binding, skip: 0 }));

export function evaluateSet(scope: Scope, bindings: readonly Binding[], recursive: boolean, at: Span): AttributeSet {
  return build(scope, whole(bindings), recursive, at).value;
}

/** The scope of a `let`'s body. */
export function bind(scope: Scope, bindings: readonly Binding[], at: Span): Scope {
  return build(scope, whole(bindings), true, at).inner;
}

function build(outer: Scope, entries: readonly Entry[], recursive: boolean, at: Span) {
  const { machine } = outer;
  machine.spend(entries.length, at);
  const attributes = new Map<string, Attribute>();
  const inner = recursive ? nested(outer, { get: (name) => attributes.get(name)?.value }) : outer;
  const groups = new Map<string, Assignment[]>();
  const dynamic: [Expr, Span, Assignment][] = [];
  for (const { binding, skip } of entries) {
    if (binding.kind === "inherit") {
      machine.spend(binding.names.length, at);
      const from = binding.from && delay(inner, binding.from);
      for (const { name, ...range } of binding.names) {
        const key = spanIn(outer, range);
        const value = machine.lazy(key, () => (from ? select(machine, from(), name, key) : lookUp(outer, name, key)));
        attributes.set(name, { key, certain: true, value });
      }
      continue;
    }
    const step = binding.path[skip];
    if (!step) continue;
    const key = spanIn(outer, step);
    if (step.kind === "dynamic") dynamic.push([step.expr, key, { binding, skip }]);
    else if (!groups.get(step.name)?.push({ binding, skip })) {
      const group: [Assignment] = [{ binding, skip }];
      groups.set(step.name, group);
      attributes.set(step.name, { key, certain: true, value: definition(inner, group) });
    }
  }
  // In a `rec` set, this old feature of Nix adds attributes and replaces the others.
  if (recursive && attributes.has("__overrides")) return { value: set(new Map(), at, true), inner };
  const value = dynamic.length > 0 ? withDynamicKeys(inner, attributes, dynamic, at) : set(attributes, at);
  return { value, inner };
}

/** The value of one name. Nix merges `a.b = 1; a = { c = 2; };`, and the first of them says whether it is `rec`. */
function definition(scope: Scope, group: readonly [Assignment, ...Assignment[]]): Lazy {
  const [{ binding, skip }] = group;
  const next = binding.path[skip + 1];
  const at = spanIn(scope, { start: (next ?? binding.value).start, end: binding.value.end });
  return scope.machine.lazy(at, () => {
    if (group.length === 1 && !next) return evaluate(scope, binding.value);
    const entries = group.flatMap((part) => {
      if (part.skip + 1 < part.binding.path.length) return { binding: part.binding, skip: part.skip + 1 };
      const literal = withoutParentheses(part.binding.value);
      return literal.kind === "set" ? whole(literal.bindings) : [];
    });
    const first = withoutParentheses(binding.value);
    return build(scope, entries, !next && first.kind === "set" && first.recursive, at).value;
  });
}

function withoutParentheses(expr: Expr): Expr {
  let inner = expr;
  while (inner.kind === "parens") inner = inner.inner;
  return inner;
}

/** Computed names are not in scope in a `rec` set, so they go into a copy. A name that is `null` adds nothing. */
function withDynamicKeys(
  scope: Scope,
  fixed: ReadonlyMap<string, Attribute>,
  dynamic: readonly [Expr, Span, Assignment][],
  at: Span,
): AttributeSet {
  const attributes = new Map(fixed);
  let open = false;
  for (const [expr, key, assignment] of dynamic) {
    const name = evaluate(scope, expr);
    if (!mayBe(name, "string", "null")) wrongType("an attribute name", "a string", name, key);
    const attribute = { key, certain: true, value: definition(scope, [assignment]) };
    for (const option of name.kind === "either" ? name.options : [name]) {
      if (option.kind === "null") continue;
      if (option.kind !== "string") open = true;
      else if (!attributes.has(option.value)) {
        attributes.set(option.value, option === name ? attribute : doubted(scope.machine, attribute, key));
      } else if (option === name && attributes.get(option.value)?.certain) {
        const help = "Nix does not merge computed names: put everything for this name into one set";
        fail("eval/duplicate-attribute", key, `\`${option.value}\` is already defined`, help);
      } else if (option === name) attributes.set(option.value, attribute);
      else open ||= !attributes.get(option.value)?.certain;
    }
  }
  return set(attributes, at, open);
}

/** One step of the path in `a.b` or `a ? b`. */
export function evaluateKey(scope: Scope, step: AttrKey): Value {
  const span = spanIn(scope, step);
  if (step.kind === "static") return { kind: "string", value: step.name, span };
  const name = evaluate(scope, step.expr);
  return mayBe(name, "string") ? name : wrongType("an attribute name", "a string", name, span);
}
