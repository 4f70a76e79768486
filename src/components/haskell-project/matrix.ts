import type { Span } from "../../diagnostics/source.ts";
import { compareVersions } from "../../project/haskell/version.ts";
import { versionOfCompiler } from "./compilers.ts";
import { type CrossTarget, type CrossTargetName, crossTargets } from "./cross-targets.ts";
import type { ProjectSettings, VariantSettings } from "./schema.ts";

/** One way in which the whole project is built. skeletons/components/haskell-project/matrix.nix makes the same list. */
export interface Build {
  /** The prefix of its outputs, or `default` for none. */
  readonly name: string;
  /** Undefined when it takes Nix to tell. */
  readonly compiler: string | undefined;
  readonly variant?: VariantSettings | undefined;
  readonly cross?: CrossTargetName;
  readonly certain: boolean;
}

export interface Matrix {
  readonly builds: readonly Build[];
  readonly complete: boolean;
}

export function defaultCompilerOf(settings: ProjectSettings): string | undefined {
  const chosen = settings.get("defaultCompiler");
  if (!chosen.decided) return undefined;
  return chosen.value ?? settings.get("compilers").value?.[0];
}

/** The known elements of a list of names, each with whether it is there for certain. */
export function compilersOf(settings: ProjectSettings): Map<string, boolean> {
  const compilers = new Map<string, boolean>();
  for (const { value, certain } of settings.get("compilers").items()) {
    if (value !== undefined) compilers.set(value, certain || (compilers.get(value) ?? false));
  }
  return compilers;
}

/** Every compiler that the file names, on any branch, with its place. */
export function namedCompilers(settings: ProjectSettings): { name: string; span: Span }[] {
  const ofVariants = settings
    .get("variants")
    .entries()
    .flatMap(([, variant]) => variant.get("compiler").branches());
  return [...settings.get("compilers").items(), ...ofVariants].flatMap(({ value, span }) =>
    typeof value === "string" ? [{ name: value, span }] : [],
  );
}

const nativeMatrices = new WeakMap<ProjectSettings, Matrix>();

/** The builds for the machine itself: the default one, the other compilers, `profiled` and the variants. */
export function nativeMatrix(settings: ProjectSettings): Matrix {
  const matrix = nativeMatrices.get(settings) ?? readNativeMatrix(settings);
  nativeMatrices.set(settings, matrix);
  return matrix;
}

function readNativeMatrix(settings: ProjectSettings): Matrix {
  const compiler = defaultCompilerOf(settings);
  const compilers = compilersOf(settings);
  const builds = new Map<string, Build>([["default", { name: "default", compiler, certain: true }]]);
  for (const [name, certain] of compilers) {
    if (name !== compiler) builds.set(name, { name, compiler: name, certain: certain && compiler !== undefined });
  }
  const profiling = settings.get("profiling").value;
  if (profiling !== false) builds.set("profiled", { name: "profiled", compiler, certain: profiling === true });

  const variants = settings.get("variants");
  for (const [name, variant] of variants.entries()) {
    if (name === "default") continue;
    const own = variant.get("compiler");
    const inherited = compilers.has(name) ? name : compiler;
    const certain = variant.certain || (builds.get(name)?.certain ?? false);
    builds.set(name, { name, compiler: own.decided ? (own.value ?? inherited) : undefined, variant, certain });
  }
  return { builds: [...builds.values()], complete: settings.get("compilers").decided && variants.complete };
}

export function compilerCanBuild(compiler: string, { since, except }: CrossTarget): boolean {
  const version = versionOfCompiler(compiler);
  if (!version) return true;
  if (except && compareVersions(version.slice(0, 2), except) === 0) return false;
  return !since || compareVersions(version, since) >= 0;
}

/** The native builds, and then each compiler's build for each cross target that `system` can build. */
export function matrixFor(settings: ProjectSettings, system: string): Matrix {
  const native = nativeMatrix(settings);
  const compilers = compilersOf(settings);
  const defaultCompiler = defaultCompilerOf(settings);
  const bases = native.builds.filter(
    ({ name }) => name === "default" || (compilers.has(name) && name !== defaultCompiler),
  );
  const targets = settings.get("crossTargets");
  const cross = new Map<string, Build>();
  for (const { value: target, certain } of targets.items()) {
    if (target === undefined) continue;
    const platform: CrossTarget = crossTargets[target];
    if (!platform.systems.includes(system)) continue;
    for (const base of bases) {
      if (base.compiler !== undefined && !compilerCanBuild(base.compiler, platform)) continue;
      const name = base.name === "default" ? target : `${base.name}-${target}`;
      const decided = base.compiler !== undefined || !(platform.since ?? platform.except);
      cross.set(name, { ...base, name, cross: target, certain: certain && base.certain && decided });
    }
  }
  return { builds: [...native.builds, ...cross.values()], complete: native.complete && targets.decided };
}
