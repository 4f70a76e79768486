import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { listed, suggestion } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import { joinPath } from "../../project/haskell/glob.ts";
import type { Dependency, HaskellProject } from "../../project/haskell/model.ts";
import { compareVersions } from "../../project/haskell/version.ts";
import type { Workspace } from "../workspace.ts";
import { boundsAgainst } from "./base-bounds.ts";
import { currentSeries, releasesOf } from "./compilers.ts";
import { type Build, matrixFor, nativeMatrix } from "./matrix.ts";
import { rawArgumentsOf, solverTextsOf } from "./raw-modules.ts";
import type { ProjectSettings } from "./schema.ts";

export function checkMatrix(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  return [
    ...checkDefaultCompiler(settings),
    ...checkRepeats(settings.get("compilers")),
    ...checkRepeats(settings.get("crossTargets")),
    ...checkVariantNames(settings, workspace),
  ];
}

function checkDefaultCompiler(settings: ProjectSettings): Diagnostic[] {
  const compilers = settings.get("compilers").value;
  const { value, span } = settings.get("defaultCompiler");
  if (!compilers || value === undefined || compilers.includes(value)) return [];
  const help = `add it there, or else ${suggestion(value, compilers, "compiler")}`;
  return [error("haskell-project/default-compiler", span, `\`${value}\` is not one of \`compilers\``, help)];
}

function checkRepeats(list: Setting<readonly string[]>): Diagnostic[] {
  const seen = new Set<string>();
  return list.items().flatMap(({ value, span, certain }) => {
    if (value === undefined || !certain) return [];
    if (seen.has(value))
      return [warning("haskell-project/repeated", span, `\`${value}\` is listed twice`, "remove one")];
    seen.add(value);
    return [];
  });
}

function checkVariantNames(settings: ProjectSettings, { systems }: Workspace): Diagnostic[] {
  const variants = settings.get("variants").entries();
  if (variants.length === 0) return [];
  const cross = systems.flatMap((system) => matrixFor(settings, system).builds).filter((build) => build.cross);
  const taken = new Set(["default", ...cross.filter(({ certain }) => certain).map(({ name }) => name)]);
  return variants
    .filter(([name]) => taken.has(name))
    .map(([name, { key }]) =>
      error("haskell-project/name-taken", key, `another build is named \`${name}\``, "give the variant another name"),
    );
}

function relaxes(text: string): boolean {
  const lower = text.toLowerCase();
  return lower.includes("allow-newer") || lower.includes("allow-older");
}

/** Each bound on `base` that rules out a compiler of the project, since the solver would then find no plan. */
export function checkBaseBounds(
  settings: ProjectSettings,
  project: HaskellProject,
  workspace: Workspace,
): Diagnostic[] {
  const local = `${project.projectFile ?? joinPath(project.folder, "cabal.project")}.local`;
  if (relaxes(workspace.disk.text(local)?.text ?? "") && workspace.git?.tracks(local) !== false) return [];
  const excluded = new Map<Dependency, { name: string; compilers: Set<string>; certain: boolean }>();
  const seen = new Set<string>();
  for (const build of nativeMatrix(settings).builds) {
    const { compiler = "" } = build;
    const releases = releasesOf(compiler);
    const newest = releases.at(-1);
    if (!newest || seen.has(compiler) || mayRelaxBounds(settings, build)) continue;
    seen.add(compiler);
    const against = boundsAgainst(project, newest);
    // An alias stands for an earlier release under an older pin.
    const earlier = against.length === 0 ? [] : releases.map((release) => boundsAgainst(project, release));
    const always = earlier.map((bounds) => new Set(bounds.map(({ package: pkg }) => pkg)));
    // From GHC 9.14 on, the solver may install another `base`. What was not read may relax the bound.
    const isSure = build.certain && project.complete && compareVersions(newest.version, [9, 14]) < 0;
    for (const { package: pkg, bound } of against) {
      if (settings.get("packages").get(pkg.name.value).get("jailbreak").given) continue;
      const entry = excluded.get(bound) ?? { name: pkg.name.value, compilers: new Set(), certain: false };
      entry.compilers.add(compiler);
      entry.certain ||= isSure && always.every((packages) => packages.has(pkg));
      excluded.set(bound, entry);
    }
  }
  return [...excluded].map(([{ span }, { name, compilers, certain }]) => {
    const bases = [...compilers].map((compiler) => releasesOf(compiler).at(-1)?.base.join("."));
    const message = `\`${name}\` does not allow the \`base\` of ${listed(compilers)} (${bases.join(", ")})`;
    const help = `widen the bound${allowedCompilers(project)}`;
    return (certain ? error : warning)("haskell-project/base-bound", span, message, help);
  });
}

function allowedCompilers(project: HaskellProject): string {
  const allowed = currentSeries.filter(({ releases }) =>
    releases.slice(-1).every((newest) => boundsAgainst(project, newest).length === 0),
  );
  const names = allowed.map(({ alias }) => alias);
  return names.length > 0 ? `, or choose ${listed(names, "or")}` : "";
}

function mayRelaxBounds(settings: ProjectSettings, { variant }: Build): boolean {
  return (variant ? [settings, variant] : [settings]).some(
    (owner) =>
      rawArgumentsOf(owner).some((raw) => raw.get("compiler-nix-name").given) ||
      solverTextsOf(owner).some(({ decided, value }) => !decided || relaxes(String(value ?? ""))),
  );
}
