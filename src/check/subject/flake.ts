import type { Input } from "../../components/component.ts";
import { config } from "../../components/config/index.ts";
import type { Workspace } from "../../components/workspace.ts";
import { type Source, type Span, wholeFile } from "../../diagnostics/source.ts";
import type { Expr, NixFile, Range } from "../../nix/ast.ts";
import { staticSteps } from "../../nix/names.ts";
import { withoutParens } from "../../nix/syntax/walk.ts";
import type { Setting } from "../../options/setting.ts";

/** A part of flake.nix as Nix reads it before it evaluates anything. With neither field, it is inherited. */
export interface Written {
  readonly key: Span;
  /** For a set, with its dotted keys merged. */
  members?: Map<string, Written>;
  /** For anything else. */
  expr?: Expr;
}

/** A flake input, or an override of one of its own inputs. */
export interface Declared {
  readonly span: Span;
  /** Also made from `type`, `owner` and the like. */
  readonly url: string | undefined;
  readonly follows: string | undefined;
  readonly flake: boolean;
  readonly submodules: boolean;
  readonly inputs: ReadonlyMap<string, Declared>;
}

export function spanIn(source: Source, { start, end }: Range): Span {
  return { source, start, end };
}

export function literalText(expr: Expr | undefined): string | undefined {
  if (expr?.kind !== "string" && expr?.kind !== "path") return undefined;
  const texts = expr.parts.flatMap((part) => (part.kind === "text" ? part.text : []));
  return texts.length === expr.parts.length ? texts.join("") : undefined;
}

export function writtenFlake({ source, root }: NixFile): Written {
  const member = (owner: Written, name: string, key: Range): Written => {
    owner.members ??= new Map();
    const found = owner.members.get(name) ?? { key: spanIn(source, key) };
    owner.members.set(name, found);
    return found;
  };
  const fill = (target: Written, written: Expr): Written => {
    const expr = withoutParens(written);
    if (expr.kind !== "set") return Object.assign(target, { expr });
    target.members ??= new Map();
    for (const binding of expr.bindings) {
      if (binding.kind === "inherit") {
        for (const name of binding.names) member(target, name.name, name);
      } else if (staticSteps(binding.path).length === binding.path.length) {
        const keys = binding.path.filter((key) => key.kind === "static");
        fill(
          keys.reduce((owner, key) => member(owner, key.name, key), target),
          binding.value,
        );
      }
    }
    return target;
  };
  return fill({ key: { source, start: root.start, end: root.start + 1 } }, root);
}

export function writtenInputs(inputs: Written | undefined): Map<string, Declared> {
  const declare = ({ key, members }: Written): Declared => {
    const text = (name: string) => literalText(members?.get(name)?.expr);
    const is = (name: string, value: boolean) => {
      const expr = members?.get(name)?.expr;
      return expr?.kind === "variable" && expr.name === String(value);
    };
    return {
      span: key,
      url: urlOf(text),
      follows: text("follows"),
      flake: !is("flake", false),
      submodules: is("submodules", true),
      inputs: writtenInputs(members?.get("inputs")),
    };
  };
  return new Map(Array.from(inputs?.members ?? [], ([name, input]) => [name, declare(input)]));
}

/** The inputs that `generate` writes, each placed in config.nix where that has a say in it. */
export function generatedInputs(workspace: Workspace): Map<string, Declared> {
  const declare = (inputs: Readonly<Record<string, Input>>, settings: Setting | undefined): Map<string, Declared> =>
    new Map(
      Object.entries(inputs).map(([name, input]) => {
        const own = settings?.given ? settings.get(name) : undefined;
        const attributes: Readonly<Record<string, unknown>> = { ...input };
        const declared = {
          span: own?.given ? own.key : wholeFile("flake.nix"),
          url: urlOf((key) => (typeof attributes[key] === "string" ? attributes[key] : undefined)),
          follows: input.follows,
          flake: input.flake !== false,
          submodules: attributes.submodules === true,
          inputs: declare(input.inputs ?? {}, own?.get("inputs")),
        };
        return [name, declared];
      }),
    );
  return declare(workspace.inputs, workspace.settingsOf(config)?.get("inputs"));
}

function urlOf(text: (name: string) => string | undefined): string | undefined {
  const type = text("type");
  if (type === undefined) return text("url");
  const place = text("url") ?? text("path") ?? text("id") ?? `${text("owner")}/${text("repo")}`;
  const query = ["ref", "rev"].flatMap((name) => (text(name) ? `${name}=${text(name)}` : []));
  return `${type}:${place}?${query.join("&")}`;
}
