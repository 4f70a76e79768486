import type { Component } from "../components/component.ts";
import { registry } from "../components/registry.ts";
import { listed, nearest } from "../diagnostics/nearest.ts";
import { allCodes, explainCode } from "./codes.ts";
import { describeOption, listOptions, type NamedOption, namesOption, optionsBelow } from "./options.ts";

export type Explanation =
  { readonly kind: "page"; readonly text: string } | { readonly kind: "unknown"; readonly closest: string | undefined };

export const componentNames = (): string[] => registry.map((component) => component.name);

/** The page for a diagnostic code, a component, or an option with or without its component's name. */
export function explain(topic: string): Explanation {
  const code = topic.replace(/^(?:error|warning)?\[(.*)\]:?$/, "$1");
  const codePage = explainCode(code, componentNames());
  if (codePage) return { kind: "page", text: `${code}\n\n${codePage}` };

  const [first = "", ...rest] = topic
    .replace(/^nix\//, "")
    .replace(/\.nix(?=$|[.:])/, "")
    .split(/[.:/]/);
  const named = registry.find((component) => component.name === first);
  if (named && rest.length === 0) return { kind: "page", text: componentPage(named) };
  const pages = named
    ? optionPages(named, rest)
    : registry.flatMap((component) => optionPages(component, [first, ...rest]));
  return pages.length > 0
    ? { kind: "page", text: pages.join("\n\n") }
    : { kind: "unknown", closest: nearest(topic, topics()) };
}

/** All that `explain` has a page for. */
export function topics(): string[] {
  const options = registry.flatMap(({ name, options }) =>
    optionsBelow(options).map(({ path }) => [name, ...path].join(".")),
  );
  return [...componentNames(), ...allCodes(componentNames()), ...options];
}

function componentPage(component: Component): string {
  const opening = `${component.name}.nix: ${component.summary}`;
  const given = `The file is an attribute set, or a function of any of ${listed(component.arguments)}.`;
  return [opening, "", given, "", ...listOptions(component, [])].join("\n");
}

function optionPages(component: Component, steps: readonly string[]): string[] {
  const page = (named: NamedOption) => {
    const below = listOptions(component, named.path);
    return [
      `${component.name}.${named.path.join(".")}`,
      "",
      describeOption(named),
      ...(below.length > 0 ? ["", ...below] : []),
    ].join("\n");
  };
  const found = optionsBelow(component.options).find((named) => namesOption(steps, named));
  if (found) return [page(found)];
  const old = steps.join(".");
  const renamed = Object.entries(component.options.renamed ?? {}).find(([name]) => name === old)?.[1];
  if (!renamed) return [];
  return [
    `\`${old}\` is an option of iogx. In ${component.name}.nix: ${"to" in renamed ? `write \`${renamed.to}\`` : renamed.help}.`,
  ];
}
