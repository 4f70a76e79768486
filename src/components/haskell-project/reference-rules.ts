import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { listed, suggestion } from "../../diagnostics/nearest.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { AttrKey, NixFile } from "../../nix/ast.ts";
import { walk } from "../../nix/syntax/walk.ts";
import { componentId } from "../../project/haskell/component.ts";
import type { ComponentKind, HaskellPackage, HaskellProject } from "../../project/haskell/model.ts";
import type { Workspace } from "../workspace.ts";
import { componentGroups, componentsOf } from "./components.ts";
import { type Executable, executablesOf } from "./facts.ts";
import { nativeMatrix } from "./matrix.ts";
import type { ProjectSettings } from "./schema.ts";

const signsOfAReference = [":lib:", ":flib:", ":exe:", ":test:", ":bench:", ".components."];

/** The places that name a component of the project, where Nix would find no such attribute. */
export function checkReferences(
  settings: ProjectSettings,
  project: HaskellProject,
  workspace: Workspace,
): Diagnostic[] {
  const local = new Map(project.packages.map((pkg) => [pkg.name.value, pkg]));
  const files = workspace.components
    .map(({ name }) => workspace.pathOf(name))
    .filter((path) => signsOfAReference.some((sign) => workspace.disk.text(path)?.text.includes(sign)))
    .flatMap((path) => workspace.parse(path) ?? []);
  return [
    ...files.flatMap((file) => checkSelections(file, local)),
    ...(project.complete
      ? [...checkExecutableNames(settings, project, workspace), ...checkCoverage(settings, project)]
      : []),
  ];
}

function checkExecutableNames(settings: ProjectSettings, project: HaskellProject, workspace: Workspace): Diagnostic[] {
  const chosen = settings.get("defaultExecutable").branches();
  const described = settings.get("executables").entries();
  if (chosen.length + described.length === 0) return [];
  const { all, names } = executablesOf(workspace);
  const known = new Set(all.flatMap(({ id, name }) => [id, name]));
  const unknown = (name: string, span: Span) => {
    const message = `the project has no executable \`${name}\``;
    return error("haskell-project/unknown-executable", span, message, suggestion(name, names, "executable"));
  };
  return [
    ...described.filter(([name]) => !known.has(name)).map(([name, { key }]) => unknown(name, key)),
    ...chosen.flatMap(({ value, span }) => {
      if (value === undefined) return [];
      const matches = all.filter(({ id, name }) => id === value || name === value);
      return matches.length === 0 ? [unknown(value, span)] : checkDefault(matches, span, settings, project, workspace);
    }),
  ];
}

function checkDefault(
  matches: readonly Executable[],
  span: Span,
  settings: ProjectSettings,
  project: HaskellProject,
  { systems }: Workspace,
): Diagnostic[] {
  const ids = matches.map(({ id }) => id);
  const code = "haskell-project/default-executable";
  if (ids.length > 1) {
    return [error(code, span, "several packages have an executable of this name", `write ${listed(ids, "or")}`)];
  }
  const [build] = nativeMatrix(settings).builds;
  const lacking = systems.filter(
    (system) => build && !componentsOf(project, settings, build, system).some(({ id }) => id === ids[0]),
  );
  if (lacking.length === 0) return [];
  const message = `\`${ids[0]}\` is not buildable on ${listed(lacking)} with the project's flags`;
  return [warning(code, span, message, "turn on the flag that it needs under `packages`, or choose another")];
}

function checkCoverage(settings: ProjectSettings, { packages }: HaskellProject): Diagnostic[] {
  const coverage = settings.get("coverage");
  if (!coverage.given) return [];
  const having = (kind: ComponentKind) =>
    packages.flatMap((pkg) => pkg.components.filter((one) => one.kind === kind).map((one) => ({ pkg, one })));
  const known = {
    tests: having("test-suite").map(({ pkg, one }) => componentId(pkg, one)),
    libraries: having("library").map(({ pkg }) => pkg.name.value),
  };
  const reports = coverage.get("reports").entries();
  const found = reports.flatMap(([, report]) =>
    (["tests", "libraries"] as const).flatMap((group) =>
      report
        .get(group)
        .items()
        .flatMap(({ value, span }) => {
          if (typeof value !== "string" || known[group].includes(value)) return [];
          const noun = group === "tests" ? "test suite" : "library";
          const full = known[group].find((id) => id.endsWith(`:${value}`));
          const help = full ? `write \`${full}\`` : suggestion(value, known[group], noun);
          return [error("haskell-project/unknown-component", span, `the project has no ${noun} \`${value}\``, help)];
        }),
    ),
  );
  const enable = coverage.get("enable");
  if (enable.value !== true || known.tests.length > 0) return found;
  const message = "the project has no test suite, so its coverage reports will be empty";
  return [...found, warning("haskell-project/no-tests", enable.key, message, "add a test suite, or remove this")];
}

type Packages = ReadonlyMap<string, HaskellPackage>;

/** `x."package:exe:name"` and `hsPkgs.package.components.exes.name`, unless they have an `or` or a test with `?`. */
function checkSelections({ root, source }: NixFile, local: Packages): Diagnostic[] {
  const found: Diagnostic[] = [];
  const tested = new Set<string | undefined>();
  walk(root, (expr) => {
    if (expr.kind === "has") for (const key of expr.path) tested.add(nameOf(key));
    if (expr.kind !== "select" || expr.fallback) return;
    // An input's packages are not this project's.
    if (expr.subject.kind === "variable" && /^inputs'?$/.test(expr.subject.name) && nameOf(expr.path[0]) !== "self")
      return;
    for (const [index, key] of expr.path.entries()) {
      const missing = missingAt(expr.path.slice(0, index + 1).map(nameOf), local);
      if (!missing || tested.has(nameOf(key))) continue;
      const span = { source, start: key.start, end: key.end };
      const help = suggestion(missing.name, missing.known, "component");
      found.push(error("haskell-project/unknown-component", span, missing.message, help));
    }
  });
  return found;
}

const nameOf = (key: AttrKey | undefined) => (key?.kind === "static" ? key.name : undefined);

function missingAt(path: readonly (string | undefined)[], local: Packages) {
  const last = path.at(-1) ?? "";
  const [id, owner = ""] = /([^:]+):(?:f?lib|exe|test|bench):[^:]+$/.exec(last) ?? [];
  const byId = local.get(owner);
  if (id && byId) {
    const known = byId.components.map((component) => componentId(byId, component));
    return known.includes(id) ? undefined : { name: id, known, message: `the project has no component \`${id}\`` };
  }
  const [set, name = "", components, group, chosen] = path.slice(-5);
  const pkg = set === "hsPkgs" && components === "components" && chosen ? local.get(name) : undefined;
  const kind = Object.entries(componentGroups).find(([, one]) => one === group && one !== "library")?.[0];
  if (!pkg || !kind) return undefined;
  const known = pkg.components.filter((component) => component.kind === kind).map((component) => component.name);
  const message = `\`${name}\` has no ${kind.replace("-", " ")} \`${last}\``;
  return known.includes(last) ? undefined : { name: last, known, message };
}
