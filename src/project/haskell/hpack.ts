import type { TextFile } from "../disk.ts";
import type { PackageDescription } from "./cabal-file.ts";
import { append, type DetailsDraft, type Intake, lazyComponent, MAX_INCLUDES, newIntake } from "./component.ts";
import { parseCondition } from "./condition.ts";
import { baseName, folderOf, joinPath } from "./glob.ts";
import type { Component, ComponentKind, Condition, Located } from "./model.ts";
import { type Reading, readText } from "./reading.ts";
import { guarded, options, parseDependency, parseTool, testedCompilers } from "./values.ts";
import { items, member, members, readYamlMap, scalar, scalars, type Yaml, yamlBoolean } from "./yaml-tree.ts";

type Conditions = readonly Condition[];

/** A package.yaml, as the .cabal file that hpack would write from it. */
export function parseHpackFile(reading: Reading, file: TextFile): PackageDescription | undefined {
  const root = readYamlMap(reading, file);
  if (!root) return undefined;
  const layers = withDefaults(reading, root);
  const setting = (key: string) => layers.map((layer) => member(layer, key)).findLast((value) => value !== undefined);
  const listed = (key: string) => layers.flatMap((layer) => scalars(member(layer, key)));
  const top = { source: file, start: 0, end: 0 };
  // hpack names a package after its folder when nothing else is said.
  const folderName = baseName(joinPath(reading.disk.root.replaceAll("\\", "/"), folderOf(file.path)));
  const name = scalar(setting("name")) ?? { value: folderName, span: top };
  return {
    name,
    version: scalar(setting("version")) ?? { value: "0.0.0", span: top },
    entries: [],
    synopsis: scalar(setting("synopsis"))?.value.trim().replace(/\s+/g, " "),
    license: scalar(setting("license")),
    buildType: scalar(setting("build-type"))?.value ?? (setting("custom-setup") ? "Custom" : "Simple"),
    flags: layers
      .flatMap((layer) => members(member(layer, "flags")))
      .map(({ key, value }) => ({
        value: key.value.toLowerCase(),
        span: key.span,
        default: yamlBoolean(member(value, "default")) ?? true,
        manual: yamlBoolean(member(value, "manual")) ?? false,
      })),
    testedWith: listed("tested-with").flatMap(testedCompilers),
    dataDir: scalar(setting("data-dir")),
    licenseFiles: listed("license-file"),
    dataFiles: listed("data-files"),
    extraSourceFiles: listed("extra-source-files"),
    extraDocFiles: listed("extra-doc-files"),
    components: readComponents(reading, name.value, layers),
  };
}

/** The files of `defaults` that a section builds on, and last the section itself. */
function withDefaults(reading: Reading, section: Yaml, seen = new Set<string>()): Yaml[] {
  const inherited = items(member(section, "defaults")).flatMap((defaults) => {
    const local = scalar(member(defaults, "local"));
    if (!local) {
      // The others are on GitHub.
      reading.complete = false;
      return [];
    }
    const path = joinPath(folderOf(local.span.source.path), local.value);
    if (seen.has(path) || seen.size >= MAX_INCLUDES) return [];
    seen.add(path);
    const file = readText(reading, path);
    const layer = file && readYamlMap(reading, file);
    return layer ? withDefaults(reading, layer, seen) : [];
  });
  return [...inherited, section];
}

const SECTIONS: readonly (readonly [key: string, kind: ComponentKind])[] = [
  ["library", "library"],
  ["internal-libraries", "sublibrary"],
  ["foreign-libraries", "foreign-library"],
  ["executable", "executable"],
  ["executables", "executable"],
  ["tests", "test-suite"],
  ["benchmarks", "benchmark"],
];

function readComponents(reading: Reading, packageName: string, layers: readonly Yaml[]): Component[] {
  const found = new Map<string, { kind: ComponentKind; name: Located; sections: Yaml[] }>();
  for (const [key, kind] of SECTIONS) {
    for (const declared of layers.flatMap(members).filter((entry) => entry.key.value === key)) {
      const namedAfterPackage = key === "library" || key === "executable";
      const own = { key: { ...declared.key, value: packageName }, value: declared.value };
      for (const { key: name, value } of namedAfterPackage ? [own] : members(declared.value)) {
        if (!value) continue;
        const id = `${kind} ${name.value}`;
        found.set(id, { kind, name, sections: [...(found.get(id)?.sections ?? []), ...withDefaults(reading, value)] });
      }
    }
  }
  const intake = newIntake();
  return Array.from(found.values(), ({ kind, name, sections }) =>
    lazyComponent(kind, name.value, name.span, (details) => {
      fillFromSections(details, [...layers, ...sections], intake);
      if (kind === "test-suite" || kind === "benchmark") {
        details.type.push({ value: "exitcode-stdio-1.0", span: name.span, conditions: [] });
      }
    }),
  );
}

function fillFromSections(details: DetailsDraft, sections: readonly Yaml[], intake: Intake): void {
  let branches = 0;
  const gather = (section: Yaml | undefined, conditions: Conditions): void => {
    if (!section || ++branches > MAX_INCLUDES) return;
    const field = (key: string) => {
      const value = member(section, key);
      return value && intake(value.span) ? value : undefined;
    };
    addFields(details, field, conditions);
    for (const branch of items(field("when"))) {
      const test = parseCondition(scalar(member(branch, "condition"))?.value ?? "");
      gather(member(branch, "then") ?? branch, [...conditions, test]);
      gather(member(branch, "else"), [...conditions, { kind: "not", operand: test }]);
    }
  };
  for (const section of sections) gather(section, []);
  // A component's own bound on a package replaces the one that all components share.
  const always = new Map(details.buildDepends.filter((d) => d.conditions.length === 0).map((d) => [d.value, d]));
  details.buildDepends = details.buildDepends.filter((d) => d.conditions.length > 0 || always.get(d.value) === d);
}

function addFields(details: DetailsDraft, field: (key: string) => Yaml | undefined, conditions: Conditions): void {
  const listed = (...keys: string[]) =>
    guarded(
      keys.flatMap((key) => scalars(field(key))),
      conditions,
    );
  for (const item of requirements(field("dependencies"))) {
    const dependency = parseDependency(item, conditions);
    if (dependency) details.buildDepends.push(dependency);
  }
  for (const key of ["build-tools", "build-tool-depends", "system-build-tools"]) {
    for (const item of requirements(field(key))) {
      const tool = parseTool(item, conditions);
      if (tool) details.buildTools.push(tool);
    }
  }
  for (const item of listed("pkg-config-dependencies", "pkgconfig-depends")) {
    details.pkgconfigDepends.push({ ...item, value: item.value.split(/[\s<>=^(]/)[0] ?? "" });
  }
  const generated = listed("generated-exposed-modules", "generated-other-modules");
  append(details.extraLibraries, listed("extra-libraries"));
  append(details.sourceDirs, listed("source-dirs", "hs-source-dirs"));
  append(details.modules, [...listed("exposed-modules", "other-modules"), ...generated]);
  append(details.autogenModules, generated);
  append(details.cSources, listed("c-sources", "cxx-sources", "asm-sources", "js-sources"));
  append(details.ghcOptions, guarded(listed("ghc-options").flatMap(options), conditions));
  for (const main of listed("main", "main-is")) details.mainIs.push({ ...main, value: mainFile(main.value) });
  const buildable = field("buildable");
  const value = yamlBoolean(buildable);
  if (buildable && value !== undefined) details.buildable.push({ value, span: buildable.span, conditions });
}

/** `main` is a file, a module, or a function in a module. */
function mainFile(main: string): string {
  if (!/^[A-Z][\w'.]*$/.test(main) || /\.(l?hs|hsc|c|cpp|cxx|m)$/.test(main)) return main;
  const modulePath = main.split(".").filter((part) => /^[A-Z]/.test(part));
  return `${modulePath.join("/")}.hs`;
}

/** Dependencies in any of hpack's forms, each as the text that a .cabal file would have. */
function requirements(node: Yaml | undefined): Located[] {
  const withBound = (name: Located, bound: Yaml | undefined): Located => {
    const range = scalar(member(bound, "version") ?? bound)?.value ?? "";
    return { value: `${name.value} ${/^\d/.test(range) ? "==" : ""}${range}`, span: name.span };
  };
  if (node?.kind === "map") return members(node).map(({ key, value }) => withBound(key, value));
  return items(node).flatMap((item) => {
    const name = scalar(member(item, "name"));
    return name ? withBound(name, item) : (scalar(item) ?? []);
  });
}
