import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { type NixResult, nix, nixJson, outputOf } from "./nix.ts";
import { nixpkgsMirror } from "./upstream-nixpkgs.ts";
import { type PlanOptions, writePlans } from "./upstream-plan.ts";

export type { PlannedComponent, PlannedPackage, PlanOptions } from "./upstream-plan.ts";

export interface UpstreamOptions {
  /** The value of `system` in the expression, and of `builtins.currentSystem`. By default x86_64-linux. */
  system?: string;
  /**
   * Folders to use for inputs. A key is a repository (`"haskell.nix"`, `"nixpkgs"`), which replaces that checkout
   * everywhere, or the path of an input (`"my-input"`, `"haskell-nix/hackage"`).
   */
  inputs?: Record<string, string>;
  plan?: PlanOptions;
}

const repositories = ["nixpkgs", "haskell.nix", "git-hooks.nix", "iohk-nix"];
const harness = realpathSync(join(import.meta.dirname, "upstream"));

/** The folder of a checkout in IOG_FLAKE_UPSTREAM, such as `"nixpkgs"`. Throws when it is not there. */
export function upstreamCheckout(name: string): string {
  const root = process.env.IOG_FLAKE_UPSTREAM;
  if (!root) throw new Error(`set IOG_FLAKE_UPSTREAM to a folder with ${repositories.join(", ")}: see docs/testing.md`);
  if (!existsSync(join(root, name))) throw new Error(`IOG_FLAKE_UPSTREAM (${root}) has no checkout named ${name}`);
  return realpathSync(join(root, name));
}

const mapValues = (record: Record<string, string>, change: (value: string) => string) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

const withStandIns = (folder: string) => (existsSync(join(folder, "pkgs/top-level")) ? nixpkgsMirror(folder) : folder);

/** As `evaluateUpstream`, but gives Nix's status and output as they are: `stderr` has the warnings and traces. */
export function runUpstream(dir: string, expression: string, options: UpstreamOptions = {}): NixResult {
  const system = options.system ?? "x86_64-linux";
  const given = mapValues(options.inputs ?? {}, (folder) => realpathSync(folder));
  const folders = Object.fromEntries(repositories.map((name) => [name, given[name] ?? upstreamCheckout(name)]));
  const checkouts = mapValues(folders, withStandIns);
  const overrides = mapValues(given, withStandIns);
  const plans = realpathSync(mkdtempSync(join(tmpdir(), "iog-flake-plans-")));
  try {
    const call = { dir: realpathSync(dir), checkouts, overrides, plans };
    writePlans(plans, dir, options.plan ?? {});
    writeFileSync(join(plans, "call.json"), JSON.stringify(call));
    writeFileSync(
      join(plans, "test.nix"),
      `let
        flake = import <iog-flake-harness/call-flake.nix> (builtins.fromJSON (builtins.readFile ./call.json));
        lib = import (${JSON.stringify(folders.nixpkgs)} + "/lib");
        system = "${system}";
      in (${expression}\n) flake`,
    );
    // Restricted evaluation reads only these folders and refuses every download.
    const readable = [call.dir, ...[folders, checkouts, given, overrides].flatMap(Object.values)];
    return nix([
      ...["eval", "--json", "--file", join(plans, "test.nix")],
      ...["--option", "restrict-eval", "true", "--option", "allow-import-from-derivation", "false"],
      ...["--option", "system", system, "-I", `iog-flake-harness=${harness}`, "-I", `iog-flake-plans=${plans}`],
      ...readable.flatMap((folder, index) => ["-I", `readable-${index}=${folder}`]),
    ]);
  } finally {
    rmSync(plans, { recursive: true });
  }
}

/**
 * Calls `dir/flake.nix`, unchanged, with the real nixpkgs, haskell.nix, iohk-nix and git-hooks.nix, and gives
 * `expression` applied to the flake, as JSON. `system` and nixpkgs' `lib` are in scope, and the flake has `inputs`.
 * Nothing is built; docs/testing.md lists what stands in. Throws with Nix's error. A call takes seconds, so ask for
 * many values at once. Every file of `dir` is seen, tracked by git or not.
 *
 * @example evaluateUpstream(dir, "flake: lib.mapAttrs (_: each: each.drvPath) flake.packages.${system}")
 */
export function evaluateUpstream(dir: string, expression: string, options: UpstreamOptions = {}) {
  return JSON.parse(outputOf(runUpstream(dir, expression, options)));
}

/** Nix's error for an evaluation that must fail. Throws when it succeeds. */
export function upstreamFailure(dir: string, expression: string, options: UpstreamOptions = {}): string {
  const { status, stdout, stderr } = runUpstream(dir, expression, options);
  if (status === 0) throw new Error(`the evaluation was meant to fail, but gave ${stdout}`);
  return stderr;
}

export interface Derivation {
  name: string;
  system: string;
  /** The attributes as the builder sees them: `shellHook`, `buildPhase`, `nativeBuildInputs`. All are strings. */
  env: Record<string, string>;
  /** The `drvPath` of each direct dependency, and the same as names such as `jq-1.8.1`. */
  inputs: string[];
  inputNames: string[];
}

/** `jq-1.8.1` for `/nix/store/…-jq-1.8.1.drv`. */
export const storeName = (path: string) => basename(path, ".drv").slice(33);

interface ShownDerivation {
  system: string;
  env: Record<string, string>;
  structuredAttrs?: object;
  inputDrvs?: object;
  inputs?: { drvs: object };
}

/** What is in the derivation at a `drvPath` that an evaluation gave. */
export function readDerivation(drvPath: string): Derivation {
  const shown = nixJson(["derivation", "show", `${drvPath}^*`]);
  const [found] = Object.values(shown.derivations ?? shown) as [ShownDerivation];
  // With `__structuredAttrs`, the attributes are one JSON text. Newer versions of Nix show them parsed.
  const { __json, ...env } = found.env;
  for (const [name, value] of Object.entries(found.structuredAttrs ?? JSON.parse(__json ?? "{}"))) {
    if (name === "env") Object.assign(env, value);
    else env[name] = Array.isArray(value) ? value.join(" ") : String(value);
  }
  const inputs = Object.keys(found.inputDrvs ?? found.inputs?.drvs ?? {}).map((path) => `/nix/store/${basename(path)}`);
  return { name: storeName(drvPath), system: found.system, env, inputs, inputNames: inputs.map(storeName) };
}

/** The names of everything that a `drvPath` depends on, however indirectly. */
export function closureNames(drvPath: string): string[] {
  const paths = outputOf(nix(["path-info", "--recursive", "--derivation", drvPath]));
  return paths.trim().split("\n").map(storeName);
}
