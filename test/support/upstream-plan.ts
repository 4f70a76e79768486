import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { evaluateCondition } from "../../src/project/haskell/condition.ts";
import type { Condition, HaskellPackage } from "../../src/project/haskell/model.ts";
import { readHaskellProject } from "../../src/project/haskell/read.ts";
import { openDisk } from "../../src/project/open-disk.ts";

export interface PlannedComponent {
  kind: "lib" | "flib" | "exe" | "test" | "bench";
  /** The main library has the package's name. */
  name: string;
  /** Package names. One that is not local enters the plan as already installed. */
  depends?: string[];
  /** Relative to the package. haskell.nix gives a component only the files that it names. */
  sourceDirs?: string[];
}

export interface PlannedPackage {
  name: string;
  version?: string;
  /** Relative to the project's `src`. */
  folder?: string;
  /** Each flag with its default. */
  flags?: Record<string, boolean>;
  components: PlannedComponent[];
}

/** What stands in for cabal's solver. It is the same for every compiler, variant and target. */
export interface PlanOptions {
  /** The local packages. By default they are read from `folder`, with default flags, as on Linux. */
  packages?: PlannedPackage[];
  /** Where the Haskell project is, relative to the flake, and its project file if that is not the usual one. */
  folder?: string;
  projectFile?: string;
  /** More names to put in the plan, such as an indirect dependency that the flake overrides. */
  dependencies?: string[];
  /** Libraries that a Cabal project builds from Hackage, under a unit id. Every other dependency counts as installed. */
  fromHackage?: string[];
  /** The GHC version of a Stack project's snapshot. By default 9.6.7. */
  snapshotCompiler?: string;
}

const kinds = {
  library: "lib",
  sublibrary: "lib",
  "foreign-library": "flib",
  executable: "exe",
  "test-suite": "test",
  benchmark: "bench",
} as const;

function describePackage(found: HaskellPackage, projectFolder: string): PlannedPackage {
  const flags = Object.fromEntries(found.flags.map((flag) => [flag.value, flag.default]));
  const holds = ({ conditions }: { conditions: readonly Condition[] }) =>
    evaluateCondition(conditions, { os: "linux", arch: "x86_64", ghc: "9.6.7", flags });
  const sublibraries = found.components.filter(({ kind }) => kind === "sublibrary").map(({ name }) => name);
  const components = found.components
    .filter(({ details }) => !details.buildable.some((buildable) => !buildable.value && holds(buildable)))
    .map(({ kind, name, details }) => ({
      kind: kinds[kind],
      name,
      depends: details.buildDepends
        .filter((each) => holds(each) && !sublibraries.includes(each.value))
        // The model keeps no library names, so `own:sublibrary` in a library would look like a cycle.
        .filter((each) => kinds[kind] !== "lib" || each.value !== found.name.value)
        .map((each) => each.value),
      sourceDirs: details.sourceDirs.filter(holds).map((each) => each.value),
    }));
  const folder = posix.relative(projectFolder, found.folder) || ".";
  return { name: found.name.value, version: found.version?.value, folder, flags, components };
}

function readPackages(dir: string, { folder = ".", projectFile }: PlanOptions): PlannedPackage[] {
  const project = readHaskellProject(openDisk(dir), folder, projectFile);
  return project?.packages.map((found) => describePackage(found, folder)) ?? [];
}

function withDefaults({ name, version = "0", folder = ".", flags = {}, components }: PlannedPackage) {
  const complete = components.map((component) => ({ ...component, depends: [...new Set(component.depends)] }));
  return { name, version, folder, flags, components: complete };
}

type Package = ReturnType<typeof withDefaults>;

const hackageId = (name: string) => `${name}-1.0-0123abcd`;

const hackageUnit = (name: string) => ({
  type: "configured",
  style: "global",
  id: hackageId(name),
  "pkg-name": name,
  "pkg-version": "1.0",
  "pkg-src": { type: "repo-tar", repo: { type: "secure-repo", uri: "https://hackage.invalid/" } },
  "pkg-src-sha256": "0".repeat(64),
  "component-name": "lib",
  flags: { fast: false },
  depends: [],
  "exe-depends": [],
  // What `ghc-options` in cabal.project becomes.
  "configure-args": ["configure", "--ghc-option=-DFROM_PROJECT_FILE"],
});

/** plan.json as haskell.nix's lib/load-cabal-plan.nix reads it: one unit for each component. */
function installPlan(packages: Package[], { dependencies = [], fromHackage = [] }: PlanOptions, subDir: string) {
  const local = new Map(packages.map((each) => [each.name, each]));
  const isMain = (owner: Package, { kind, name }: PlannedComponent) => kind === "lib" && name === owner.name;
  const libraryId = (name: string): string[] => {
    const owner = local.get(name);
    if (!owner) return [fromHackage.includes(name) ? hackageId(name) : `${name}-0`];
    return owner.components.some((each) => isMain(owner, each)) ? [`${name}-${owner.version}-inplace`] : [];
  };

  const units = packages.flatMap((owner) =>
    owner.components.map((component) => ({
      type: "configured",
      style: "local",
      id: `${owner.name}-${owner.version}-inplace${isMain(owner, component) ? "" : `-${component.name}`}`,
      "pkg-name": owner.name,
      "pkg-version": owner.version,
      // As in cabal, a `..` stays in the path.
      "pkg-src": { type: "local", path: `.${subDir}/${owner.folder}` },
      "component-name": isMain(owner, component) ? "lib" : `${component.kind}:${component.name}`,
      flags: owner.flags,
      depends: component.depends.flatMap(libraryId),
      "exe-depends": [],
    })),
  );
  const named = packages.flatMap((each) => each.components.flatMap((component) => component.depends));
  const installed = [...new Set([...named, ...dependencies])]
    .filter((name) => !local.has(name) && !fromHackage.includes(name))
    .map((name) => ({ type: "pre-existing", id: `${name}-0`, "pkg-name": name, "pkg-version": "0", depends: [] }));
  const built = [...units, ...fromHackage.map(hackageUnit)];
  const targets = built.map((unit) => ({ ...unit, available: [{ id: unit.id }] }));
  return { "install-plan": [...installed, ...built], targets };
}

const fromJson = (value: unknown) =>
  `builtins.fromJSON ${JSON.stringify(JSON.stringify(value)).replaceAll("$", "\\$")}`;

function packageFiles(plan: string, packages: Package[]): [string, string][] {
  return packages.map((each) => [
    `${plan}/.plan.nix/${each.name}.nix`,
    `import <iog-flake-harness/planned-package.nix> { package = ${fromJson(each)}; src = ../. + "/${each.folder}"; }`,
  ]);
}

const packageEntries = (packages: Package[]) =>
  packages.map(({ name }) => `"${name}" = ./.plan.nix + "/${name}.nix";`).join(" ");

function cabalFiles(plan: string, packages: Package[], options: PlanOptions, subDir = ""): [string, string][] {
  // Before September 2024 haskell.nix read this file in place of plan.json. It holds for GHC 9.6 alone.
  const older = `{
    pkgs = _: { packages = { }; compiler = { version = "9.6.2"; nix-name = "ghc962"; packages = { }; }; };
    extras = _: { packages = { ${packageEntries(packages)} }; };
    modules = [ { packages = { ${packages.map(({ name }) => `"${name}".planned = true;`).join(" ")} }; } ];
  }`;
  return [
    [`${plan}/plan.json`, JSON.stringify(installPlan(packages, options, subDir))],
    [`${plan}${subDir}/default.nix`, older],
    ...packageFiles(plan + subDir, packages),
    ...(options.fromHackage ?? []).map((name): [string, string] => {
      const library = withDefaults({ name, version: "1.0", components: [{ kind: "lib", name }] });
      return [
        `${plan}${subDir}/cabal-files/${name}.nix`,
        `import <iog-flake-harness/planned-package.nix> { package = ${fromJson(library)}; src = null; }`,
      ];
    }),
  ];
}

function stackFiles(plan: string, packages: Package[], dependencies: string[], version: string): [string, string][] {
  const named = packages.flatMap((each) => each.components.flatMap((component) => component.depends));
  const text = `{
    resolver = "stand-in";
    modules = [ (_: { planned = true; package-keys = ${fromJson([...named, ...dependencies])}; }) ];
    extras = _: {
      compiler = ${fromJson({ version, "nix-name": `ghc${version.replaceAll(".", "")}` })};
      packages = { ${packageEntries(packages)} };
    };
  }`;
  return [[`${plan}/default.nix`, text], ...packageFiles(plan, packages)];
}

/** haskell.nix plans this project of its own to run Template Haskell in cross builds. */
const iservProxy: PlannedPackage = {
  name: "iserv-proxy",
  components: [
    { kind: "exe", name: "iserv-proxy" },
    { kind: "exe", name: "iserv-proxy-interpreter" },
  ],
};

/** Writes into `target` what nix-tools and cabal2nix would have made of the project in `dir`. */
export function writePlans(target: string, dir: string, options: PlanOptions): void {
  const packages = (options.packages ?? readPackages(dir, options)).map(withDefaults);
  const dependencies = options.dependencies ?? [];
  const snapshot = options.snapshotCompiler ?? "9.6.7";
  const subDir = `/${options.folder ?? "."}`;
  const files: [string, string][] = [
    ["project.json", JSON.stringify({ packages })],
    ...cabalFiles("cabal", packages, options),
    ...cabalFiles("iserv-proxy", [withDefaults(iservProxy)], {}),
    ...stackFiles("stack", packages, dependencies, snapshot),
    // For a source that is the whole repository, with the project in a folder of it.
    ...cabalFiles("cabal-nested", packages, options, subDir),
    ...stackFiles(`stack-nested${subDir}`, packages, dependencies, snapshot),
  ];
  for (const [name, text] of files) {
    mkdirSync(dirname(join(target, name)), { recursive: true });
    writeFileSync(join(target, name), text);
  }
}
