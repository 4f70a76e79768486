import { append } from "./component.ts";
import type { CabalSettings, Condition, Field, HashComment, Located, Relaxation, Section } from "./model.ts";
import {
  booleanOf,
  commaSeparated,
  fieldValue,
  firstWord,
  guarded,
  options,
  parseDependency,
  partOf,
  unquoted,
  words,
} from "./values.ts";

export type SettingsDraft = { [Key in keyof CabalSettings]: CabalSettings[Key][number][] };

type Conditions = readonly Condition[];

export function emptySettings(): SettingsDraft {
  return {
    imports: [],
    repositories: [],
    sourceRepositories: [],
    indexStates: [],
    withCompiler: [],
    allowNewer: [],
    allowOlder: [],
    constraints: [],
    flags: [],
    packageStanzas: [],
    tests: [],
    benchmarks: [],
  };
}

export function addSetting(settings: SettingsDraft, field: Field, conditions: Conditions): void {
  const whole = fieldValue(field);
  switch (field.name) {
    case "index-state":
      for (const item of commaSeparated(whole)) {
        const start = item.value.length - (item.value.split(/\s/).at(-1) ?? "").length;
        const repository = item.value.slice(0, start).trim() || undefined;
        settings.indexStates.push({ ...partOf(item, start, item.value.length), repository, field, conditions });
      }
      break;
    case "with-compiler":
      append(settings.withCompiler, guarded(words(whole).slice(0, 1), conditions));
      break;
    case "allow-newer":
      append(settings.allowNewer, relaxations(whole, conditions));
      break;
    case "allow-older":
      append(settings.allowOlder, relaxations(whole, conditions));
      break;
    case "constraints":
      for (const item of commaSeparated(whole)) addConstraint(settings, item, conditions);
      break;
    case "flags":
      addFlags(settings, undefined, whole, conditions);
      break;
    case "tests":
    case "benchmarks": {
      const value = booleanOf(whole.value);
      if (value !== undefined) settings[field.name].push({ value, span: whole.span, conditions });
      break;
    }
  }
}

export function addStanza(settings: SettingsDraft, section: Section, conditions: Conditions): void {
  const name = { value: unquoted(section.argument.value), span: section.argument.span };
  const fields = (fieldName: string) =>
    section.children.flatMap((entry) =>
      entry.kind === "field" && entry.name === fieldName ? [fieldValue(entry)] : [],
    );
  // A URL may hold a comma.
  const token = (fieldName: string) =>
    fields(fieldName)
      .map((value) => options(value)[0])
      .at(-1);
  switch (section.name) {
    case "repository":
      settings.repositories.push({ section, conditions, name, url: token("url"), hashes: hashComments(section) });
      break;
    case "source-repository-package":
      settings.sourceRepositories.push({
        section,
        conditions,
        type: token("type"),
        location: token("location"),
        tag: token("tag"),
        branch: token("branch"),
        subdirs: fields("subdir").flatMap(words),
        hashes: hashComments(section),
      });
      break;
    case "package": {
      const setting = (fieldName: string) => booleanOf(firstWord(section.children, fieldName)?.value);
      settings.packageStanzas.push({
        section,
        conditions,
        name,
        tests: setting("tests"),
        benchmarks: setting("benchmarks"),
      });
      for (const flags of fields("flags")) addFlags(settings, name.value, flags, conditions);
      break;
    }
  }
}

/** Looks through the stanza, and the blank and comment lines that follow it. */
function hashComments({ span }: Section): HashComment[] {
  const { source } = span;
  const lines = /[^\r\n]+/g;
  lines.lastIndex = span.start;
  const hashes: HashComment[] = [];
  for (let line = lines.exec(source.text); line; line = lines.exec(source.text)) {
    const text = line[0].trim();
    if (line.index > span.end && text !== "" && !text.startsWith("--")) break;
    const match = /^(--\s*sha256\s*:\s*)(\S*)/i.exec(text);
    if (!match) continue;
    const [upToHash, label = "", value = ""] = match;
    const start = line.index + line[0].indexOf("--");
    hashes.push({
      value,
      span: { source, start: start + label.length, end: start + upToHash.length },
      comment: { source, start, end: start + text.length },
    });
  }
  return hashes;
}

function addFlags(settings: SettingsDraft, pkg: string | undefined, whole: Located, conditions: Conditions): void {
  for (const { value, span } of words(whole)) {
    if (value.startsWith("--")) break;
    const name = value.replace(/^[+-]/, "").toLowerCase();
    settings.flags.push({ value: name, span, conditions, package: pkg, enabled: !value.startsWith("-") });
  }
}

function addConstraint(settings: SettingsDraft, item: Located, conditions: Conditions): void {
  const match = /^(?:(any\.)|([\w-]+:)?setup\.)?([\w-]+)\s*/.exec(item.value);
  if (!match?.[3]) return;
  const [head, anyScope, , name] = match;
  // What holds only for Setup.hs says nothing about the package in the project's own plan.
  if (!anyScope && head.includes(".")) return;
  const rest = partOf(item, head.length, item.value.length);
  if (/^([<>=^(]|-any$|-none$)/.test(rest.value)) {
    const dependency = parseDependency({ value: `${name} ${rest.value}`, span: item.span }, conditions);
    if (dependency) settings.constraints.push(dependency);
  } else if (!/^(installed|source|test|bench)$/.test(rest.value)) {
    addFlags(settings, name, rest, conditions);
  }
}

function relaxations(whole: Located, conditions: Conditions): Relaxation[] {
  if (/^(false|none)$/i.test(whole.value)) return [];
  const orAll = (name: string) => (/^(all|true)$/i.test(name) ? "*" : name);
  return commaSeparated(whole).map(({ value, span }) => {
    const colon = value.indexOf(":");
    const subject = value.slice(colon + 1).trim();
    // A scope may name one version of a package, as in `acme-1.2:base`.
    const scope =
      colon < 0
        ? "*"
        : value
            .slice(0, colon)
            .trim()
            .replace(/-[\d.]+$/, "");
    const caretOnly = subject.startsWith("^");
    return { value: orAll(subject.slice(caretOnly ? 1 : 0)), span, conditions, scope: orAll(scope), caretOnly };
  });
}
