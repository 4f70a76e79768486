import { basename } from "node:path";
import type { Component } from "../components/component.ts";
import { registry } from "../components/registry.ts";
import type { Detected, Scaffold } from "../components/scaffold.ts";
import type { Disk } from "../project/disk.ts";
import { type Interview, WrongAnswer } from "./interview.ts";

export interface Entry {
  readonly component: Component;
  readonly scaffold: Scaffold;
}

/** Every component with its scaffold, in the registry's order. */
export type Catalogue = readonly Entry[];

export function loadCatalogue(): Promise<Catalogue> {
  return Promise.all(registry.map(async (component) => ({ component, scaffold: await component.scaffold() })));
}

/** What the components make of a folder. */
export interface Survey {
  readonly suggested: readonly string[];
  readonly findings: readonly string[];
  readonly name: string;
  readonly description: string;
}

export function survey(catalogue: Catalogue, disk: Disk): Survey {
  const detected: Detected[] = catalogue.map(({ scaffold }) => scaffold.detect(disk));
  return {
    suggested: catalogue.filter((_, index) => detected[index]?.suggested).map(({ component }) => component.name),
    findings: detected.flatMap(({ findings }) => findings ?? []),
    name: detected.find(({ name }) => name)?.name ?? (basename(disk.root).trim() || "project"),
    description: detected.find(({ description }) => description)?.description ?? "",
  };
}

/** These components, and those that they bring in. */
export function withImplied(names: readonly string[]): Set<string> {
  const named = registry.filter(({ name }) => names.includes(name));
  return new Set(registry.filter((one) => named.includes(one) || one.impliedBy?.(named)).map(({ name }) => name));
}

/** Refuses a flag that answers a question of a component which is not being added. */
export function requireFlagsOf(names: readonly string[], catalogue: Catalogue, interview: Interview): void {
  for (const { component, scaffold } of catalogue) {
    const stray = !names.includes(component.name) && scaffold.questions.find((one) => isAnswered(one, interview));
    if (!stray) continue;
    const message = `\`--${stray.flag}\` is a flag of ${component.name}, which is not being added`;
    throw new WrongAnswer(message, `add ${component.name} too, or leave the flag out`);
  }
}

/** A flag in its `--no-…` form asks for nothing. */
export function isAnswered(question: Scaffold["questions"][number], interview: Interview): boolean {
  const answer = interview.flagFor(question);
  return answer !== undefined && answer !== false;
}
