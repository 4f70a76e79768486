import { append, type DetailsDraft, type Intake, MAX_INCLUDES } from "./component.ts";
import { walkBranches } from "./condition.ts";
import type { ComponentKind, Condition, Field, Section } from "./model.ts";
import {
  booleanOf,
  commaSeparated,
  dependencies,
  fieldValue,
  guarded,
  options,
  parseTool,
  partOf,
  words,
} from "./values.ts";

type WordList = "extraLibraries" | "sourceDirs" | "modules" | "autogenModules" | "cSources" | "type";

function wordListFor(fieldName: string): WordList | undefined {
  switch (fieldName) {
    case "extra-libraries":
      return "extraLibraries";
    case "hs-source-dirs":
    case "hs-source-dir":
      return "sourceDirs";
    case "exposed-modules":
    case "other-modules":
    case "test-module":
      return "modules";
    case "autogen-modules":
    case "virtual-modules":
      return "autogenModules";
    case "c-sources":
    case "cxx-sources":
    case "asm-sources":
    case "cmm-sources":
    case "js-sources":
      return "cSources";
    case "type":
      return "type";
    default:
      return undefined;
  }
}

export function kindOf(section: Section): ComponentKind | undefined {
  switch (section.name) {
    case "library":
      return section.argument.value === "" ? "library" : "sublibrary";
    case "foreign-library":
    case "executable":
    case "test-suite":
    case "benchmark":
      return section.name;
    default:
      return undefined;
  }
}

/** Gathers a stanza's fields, and those of the common stanzas that it imports. */
export function fillFromStanza(
  details: DetailsDraft,
  stanza: Section,
  commons: ReadonlyMap<string, Section>,
  intake: Intake,
): void {
  let imports = 0;
  const gather = (section: Section, outer: readonly Condition[]): void => {
    const imported = new Map<Section, readonly Condition[]>();
    walkBranches(section.children, outer, (entry, conditions) => {
      if (entry.kind !== "field") return;
      if (entry.name !== "import") return addField(details, entry, conditions);
      for (const name of words(fieldValue(entry))) {
        const common = commons.get(name.value);
        // A common stanza must stand above its use, which also rules out cycles.
        if (!common || common.span.start >= section.span.start || imported.get(common) === conditions) continue;
        imported.set(common, conditions);
        if (++imports <= MAX_INCLUDES && intake(common.span)) gather(common, conditions);
      }
    });
  };
  gather(stanza, []);
}

function addField(details: DetailsDraft, field: Field, conditions: readonly Condition[]): void {
  const list = wordListFor(field.name);
  if (list) {
    for (const { value, span } of words(fieldValue(field))) details[list].push({ value, span, conditions });
    return;
  }
  switch (field.name) {
    case "build-depends":
      append(details.buildDepends, dependencies(fieldValue(field), conditions));
      break;
    case "build-tool-depends":
    case "build-tools":
      for (const item of commaSeparated(fieldValue(field))) {
        const tool = parseTool(item, conditions);
        if (tool) details.buildTools.push(tool);
      }
      break;
    case "pkgconfig-depends":
      for (const item of commaSeparated(fieldValue(field))) {
        const length = item.value.search(/[\s<>=^(]|$/);
        details.pkgconfigDepends.push({ ...partOf(item, 0, length), conditions });
      }
      break;
    case "main-is":
      append(details.mainIs, guarded(words(fieldValue(field)).slice(0, 1), conditions));
      break;
    case "ghc-options":
      append(details.ghcOptions, guarded(options(fieldValue(field)), conditions));
      break;
    case "buildable": {
      const value = booleanOf(fieldValue(field).value);
      if (value !== undefined) details.buildable.push({ value, span: field.valueSpan, conditions });
      break;
    }
  }
}
