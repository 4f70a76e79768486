import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import type { TextFile } from "../disk.ts";
import { fillFromStanza, kindOf } from "./cabal-component.ts";
import { checkFirstLine, checkStanzas, MAX_FAULTS } from "./cabal-faults.ts";
import { lazyComponent, newIntake } from "./component.ts";
import { parseFields } from "./fields.ts";
import type { Component, Entry, Flag, HaskellPackage, Located, Section } from "./model.ts";
import { booleanOf, fieldNamed, fieldValue, firstWord, testedCompilers, unquoted, words } from "./values.ts";
import { compareVersions, parseVersion } from "./version.ts";

/** What a package's own file says, apart from where the project found it. */
export type PackageDescription = Omit<HaskellPackage, "folder" | "cabalFile" | "hpackFile" | "conditions">;

/** Undefined when the file gives no name. Faults are added to `problems`. */
export function parseCabalFile(file: TextFile, problems: Diagnostic[]): PackageDescription | undefined {
  const { entries, problem } = parseFields(file);
  if (problem) problems.push(problem);
  // After a syntax error, whatever else looks wrong may only be its echo.
  const faults = problem ? [] : problems;
  const name = requiredField(file, entries, "name", faults);
  if (!name) return undefined;
  const version = requiredField(file, entries, "version", faults);
  if (version && !parseVersion(version.value.split("-")[0] ?? "")) {
    const help = "write numbers with dots between them, such as `0.1.0.0`";
    faults.push(error("cabal/bad-field", version.span, `\`${version.value}\` is not a version`, help));
  }

  const sections = entries.filter((entry) => entry.kind === "section");
  const flags = sections.filter((section) => section.name === "flag").map(readFlag);
  const listed = (...names: string[]) =>
    entries.flatMap((entry) => (entry.kind === "field" && names.includes(entry.name) ? words(fieldValue(entry)) : []));
  const text = (fieldName: string): Located | undefined => {
    const field = fieldNamed(entries, fieldName);
    return field && { value: fieldValue(field).value.replace(/\s+/g, " "), span: field.valueSpan };
  };
  const testedWith = fieldNamed(entries, "tested-with");
  const stanzas = sections.length > 0 ? sections : stanzasOfFlatFile(entries);
  const spec = firstWord(entries, "cabal-version");
  const isModern = compareVersions(parseVersion(spec?.value ?? "") ?? [1], [2, 2]) >= 0;
  if (spec && isModern) checkFirstLine(file, spec, faults);
  checkStanzas(stanzas, flags, isModern, faults);
  return {
    name,
    version,
    entries,
    synopsis: text("synopsis")?.value || undefined,
    license: text("license"),
    buildType: text("build-type")?.value,
    flags,
    testedWith: testedWith ? testedCompilers(fieldValue(testedWith)) : [],
    dataDir: firstWord(entries, "data-dir"),
    licenseFiles: listed("license-file", "license-files").filter((path) => path.value !== ""),
    dataFiles: listed("data-files"),
    extraSourceFiles: listed("extra-source-files"),
    extraDocFiles: listed("extra-doc-files"),
    components: readComponents(name.value, stanzas, faults),
  };
}

function requiredField(file: TextFile, entries: readonly Entry[], name: string, problems: Diagnostic[]) {
  const word = firstWord(entries, name);
  if (word) return word;
  const span = fieldNamed(entries, name)?.span ?? { source: file, start: 0, end: 0 };
  const help = `add a line such as \`${name}: ${name === "name" ? "my-package" : "0.1.0.0"}\` above the first section`;
  problems.push(error("cabal/missing-field", span, `this package has no \`${name}\``, help));
  return undefined;
}

function readFlag(section: Section): Flag {
  return {
    value: unquoted(section.argument.value).toLowerCase(),
    span: section.argument.span,
    default: booleanOf(firstWord(section.children, "default")?.value) ?? true,
    manual: booleanOf(firstWord(section.children, "manual")?.value) ?? false,
  };
}

function readComponents(packageName: string, stanzas: readonly Section[], problems: Diagnostic[]): Component[] {
  const commons = new Map<string, Section>();
  const components = new Map<string, Component>();
  const intake = newIntake();
  const most = problems.length + MAX_FAULTS;
  for (const stanza of stanzas) {
    if (problems.length >= most) break;
    if (stanza.name === "common") commons.set(unquoted(stanza.argument.value), stanza);
    const kind = kindOf(stanza);
    if (!kind) continue;
    const name = kind === "library" ? packageName : unquoted(stanza.argument.value);
    const header = { ...stanza.nameSpan, end: stanza.argument.value ? stanza.argument.span.end : stanza.nameSpan.end };
    const key = `${kind} ${name}`;
    if (name === "") {
      const help = `write one after \`${stanza.name}\``;
      problems.push(error("cabal/missing-field", header, `this ${kind} has no name`, help));
    } else if (components.has(key)) {
      const message = `the ${kind} \`${name}\` is declared twice`;
      problems.push(error("cabal/duplicate-component", header, message, "rename or remove one of them"));
    } else {
      components.set(
        key,
        lazyComponent(kind, name, header, (details) => fillFromStanza(details, stanza, commons, intake)),
      );
    }
  }
  return Array.from(components.values());
}

/** Before Cabal 1.2 there were no sections: the library's fields came first, and `executable: name` began a program. */
function stanzasOfFlatFile(entries: readonly Entry[]): Section[] {
  const stanzas: Section[] = [];
  let children: Entry[] = [];
  const library = children;
  for (const entry of entries) {
    if (entry.kind === "field" && entry.name === "executable") {
      children = library.filter((shared) => shared.name === "build-depends");
      stanzas.push({ ...entry, kind: "section", argument: fieldValue(entry), children });
    } else {
      children.push(entry);
    }
  }
  const modules = fieldNamed(library, "exposed-modules");
  if (!modules) return stanzas;
  const argument = { value: "", span: modules.nameSpan };
  return [{ ...modules, kind: "section", name: "library", argument, children: library }, ...stanzas];
}
