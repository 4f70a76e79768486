import type { Component } from "../components/component.ts";
import { type NixData, printNix } from "../nix/print.ts";
import { describeType, type Option, type OptionType } from "../options/type.ts";

export interface NamedOption {
  /** Its path in the file, with `<name>` for a name of the user's choice and `*` for a list's item. */
  readonly path: readonly string[];
  readonly option: Option;
}

/** Every option below a type, parents first. */
export function optionsBelow(type: OptionType, path: readonly string[] = []): NamedOption[] {
  switch (type.kind) {
    case "set":
      return Object.entries(type.options).flatMap(([name, option]) => [
        { path: [...path, name], option },
        // An option that holds its own kind, as a flake input does, is described once.
        ...(path.includes(name) ? [] : optionsBelow(option.type, [...path, name])),
      ]);
    case "map":
      return optionsBelow(type.value, [...path, "<name>"]);
    case "list":
      return optionsBelow(type.item, [...path, "*"]);
    case "union":
      return type.members.flatMap((member) => optionsBelow(member, path));
    default:
      return [];
  }
}

/** Whether a user's spelling, such as `scripts.build.exec` or `scripts.exec`, names this option. */
export function namesOption(steps: readonly string[], { path }: NamedOption): boolean {
  const isFree = (step: string) => step === "<name>" || step === "*";
  const matches = (wanted: readonly string[]) =>
    wanted.length === steps.length && wanted.every((step, index) => isFree(step) || step === steps[index]);
  return matches(path) || matches(path.filter((step) => !isFree(step)));
}

export function defaultInWords(option: Option): string {
  if (option.required) return "none: it is required";
  if (option.defaultText !== undefined) return option.defaultText;
  return option.default === undefined
    ? "not set"
    : `\`${printNix(option.default as NixData).replace(/\s*\n\s*/g, " ")}\``;
}

/** An option's page, in Markdown, for `explain` and for an editor's hover. */
export function describeOption({ path, option }: NamedOption): string {
  const example = option.example === undefined ? [] : ["", "```nix", `${path.at(-1)} = ${option.example};`, "```"];
  return [
    option.description,
    "",
    `- Type: ${describeType(option.type)}`,
    `- Default: ${defaultInWords(option)}`,
    ...example,
  ].join("\n");
}

/** A line for each option directly below `parent`. */
export function listOptions(component: Component, parent: readonly string[]): string[] {
  const depth = (path: readonly string[]) => path.filter((step) => step !== "<name>" && step !== "*").length;
  return optionsBelow(component.options)
    .filter(({ path }) => depth(path) === depth(parent) + 1 && parent.every((step, index) => path[index] === step))
    .map(({ path, option }) => `- \`${path.join(".")}\`: ${option.description} Default: ${defaultInWords(option)}.`);
}
