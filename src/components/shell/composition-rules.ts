import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import { positionAt, type Span, wholeFile } from "../../diagnostics/source.ts";
import type { Setting } from "../../options/setting.ts";
import type { Workspace } from "../workspace.ts";
import { type ComposedShell, composeShells, type Part, shellFile } from "./parts.ts";
import { languages } from "./release-names.ts";
import { extensionsOf } from "./wiring.ts";

/** Something that a shell can have only one of. */
interface Definition {
  readonly what: "script" | "variable" | "tool" | "release" | "option";
  readonly name: string;
  readonly path: string;
  /** Undefined for what another component adds. */
  readonly key?: Span;
  readonly certain: boolean;
  /** Where it may be repeated with the same value: that value, or undefined when it takes Nix to compare. */
  readonly repeatable?: { readonly value: string | undefined };
}

interface Finding {
  readonly diagnostic: Diagnostic;
  readonly certain: boolean;
}

/** Circular imports, and names that two files define. */
export function checkComposition(shells: readonly ComposedShell[], workspace: Workspace): Diagnostic[] {
  const findings = findAll(shells, workspace);
  // Conditions are mostly about the system, so deciding that shows whether both sides ever meet.
  const bySystem = findings.every(({ certain }) => certain)
    ? []
    : workspace.systems.flatMap((system) => {
        const decided = workspace.forSystem(system);
        const settings = decided.settingsOf(shellFile);
        return settings ? findAll(composeShells(settings, decided), decided) : [];
      });
  return [...findings, ...bySystem].filter(({ certain }) => certain).map(({ diagnostic }) => diagnostic);
}

function findAll(shells: readonly ComposedShell[], workspace: Workspace): Finding[] {
  return shells.flatMap((shell) => [
    ...shell.cycles.map(({ entry, trail, certain }) => {
      const message = `\`imports\` goes round in a circle: ${trail.join(" -> ")}`;
      const help = "remove this import, and move what the files share into one that imports none of them";
      return { diagnostic: error("shell/import-cycle", entry.span, message, help), certain };
    }),
    ...clashes([...addedTo(shell, workspace), ...shell.parts.flatMap(definedBy)]),
  ]);
}

function addedTo({ name, settings }: ComposedShell, workspace: Workspace): Definition[] {
  const wanted = name === undefined ? true : settings.get("withExtensions").value;
  if (wanted === false) return [];
  return extensionsOf(workspace).flatMap((component) => {
    const own = workspace.settingsOf(component);
    if (!own || !component.extendsShell) return [];
    const from = {
      path: workspace.pathOf(component.name),
      certain: wanted === true && own.get("enable").value === true,
    };
    return [
      ...component.extendsShell.scripts(own).map((name) => ({ ...from, what: "script" as const, name })),
      ...component.extendsShell.env(own).map((name) => ({ ...from, what: "variable" as const, name })),
    ];
  });
}

function definedBy({ path, contents, certain }: Part): Definition[] {
  const found: Definition[] = [];
  const add = (what: Definition["what"], name: string, setting: Setting, more: Partial<Definition> = {}) =>
    found.push({ what, name, path, key: setting.key, ...more, certain: certain && setting.certain && !!more.certain });
  const comparable = (setting: Setting) => ({ value: setting.decided ? JSON.stringify(setting.value) : undefined });

  for (const [name, script] of contents.get("scripts").entries()) {
    const enabled = script.get("enable").value;
    if (enabled !== false) add("script", name, script, { certain: enabled === true });
  }
  for (const [name, variable] of contents.get("env").entries()) {
    const { raw, packageName } = variable;
    const mayBeNull = !raw || (raw.kind === "unknown" && !raw.type && !packageName);
    if (variable.given) add("variable", name, variable, { certain: !mayBeNull });
  }
  for (const [name, tool] of contents.get("tools").entries()) {
    add("tool", name, tool, { certain: true, repeatable: comparable(tool) });
  }
  for (const { option, releasesOf, normalise } of languages) {
    const language = contents.get(option);
    if (!language.given) continue;
    const enabled = language.get("enable").value === true;
    const interpreter = language.get("package");
    if (interpreter.given) {
      add("option", `${option}.package`, interpreter, {
        certain: enabled,
        repeatable: { value: interpreter.packageName },
      });
    }
    for (const [name, release] of releasesOf(contents)) {
      add("release", `${option}: ${normalise(name)}`, release, { certain: enabled, repeatable: comparable(release) });
    }
  }
  return found;
}

function clashes(definitions: readonly Definition[]): Finding[] {
  const seen = new Map<string, Definition[]>();
  return definitions.flatMap((later) => {
    const id = `${later.what} ${later.name}`;
    const earlier = seen.get(id) ?? [];
    seen.set(id, [...earlier, later]);
    return earlier
      .filter((first) => differ(first, later))
      .map((first) => ({ diagnostic: clash(first, later), certain: first.certain && later.certain }));
  });
}

function differ(a: Definition, b: Definition): boolean {
  if (!a.repeatable || !b.repeatable) return true;
  const values = [a.repeatable.value, b.repeatable.value];
  return !values.includes(undefined) && values[0] !== values[1];
}

function clash(first: Definition, later: Definition): Diagnostic {
  const line = first.key ? `:${positionAt(first.key.source, first.key.start).line}` : "";
  const name = later.what === "release" ? later.name.replace(/^\w+: /, "") : later.name;
  const message = `${first.path}${line} and ${later.path} both define the ${later.what} \`${name}\``;
  const help = later.repeatable
    ? "keep one of them, or give both the same value"
    : `rename or remove ${first.key ? "one of them" : `this one: ${first.path} adds its own to the shell`}`;
  return error("shell/name-clash", later.key ?? wholeFile(later.path), message, help);
}
