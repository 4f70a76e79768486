/** Evaluates upgraded flakes against the real upstream. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, workspaceOf, writeFiles } from "./project.ts";
import { evaluateUpstream, readDerivation, upstreamCheckout } from "./upstream.ts";

/** git-hooks.nix by its earlier name, which old locks have, and stand-ins for the sources that iogx brought. */
export function oldInputs(more = {}) {
  const programs = "purs purs-tidy spago spago2nix psa pscid purescript-language-server".split(" ");
  const program = (name) => `${name} = pkgs.writeShellScriptBin "${name}" "";`;
  const purescript = `{ pkgs }: { ${programs.map(program).join(" ")} }`;
  const sphinx = `{ pythonPackages }: {
    sphinxcontrib-haddock = pythonPackages.sphinxcontrib-jquery;
    sphinxcontrib-domaintools = pythonPackages.sphinxcontrib-jquery;
  }`;
  const sources = folderWith({
    "purescript/default.nix": purescript,
    "purescript/flake.nix": "{ outputs = _: { }; }",
    "sphinx/default.nix": sphinx,
  });
  return {
    "git-hooks": upstreamCheckout("git-hooks.nix"),
    "easy-purescript-nix": join(sources, "purescript"),
    "sphinxcontrib-haddock": join(sources, "sphinx"),
    ...more,
  };
}

/** An old revision asks for packages that today's nixpkgs has dropped. No hook here uses them. */
function withOptionalTools(pin) {
  const copy = folderWith();
  cpSync(upstreamCheckout(pin), copy, { recursive: true, filter: (path) => !path.endsWith("/.git") });
  const tools = readFileSync(join(copy, "nix/tools.nix"), "utf8");
  writeFiles(copy, { "nix/tools.nix": tools.replace(/^, ([\w-]+)$/gm, ", $1 ? null") });
  return copy;
}

const eachSystem = `systems: make: builtins.zipAttrsWith (_: builtins.listToAttrs)
  (map (name: builtins.mapAttrs (_: value: { inherit name value; }) (make name)) systems)`;

/** The inputs for a checkout of git-hooks.nix of any age. */
export function gitHooksAt(pin) {
  return {
    "git-hooks": withOptionalTools(pin),
    "git-hooks/flake-utils": folderWith({ "flake.nix": `{ outputs = _: { lib.eachSystem = ${eachSystem}; }; }` }),
    "git-hooks/gitignore": folderWith({ "flake.nix": "{ outputs = _: { }; }" }),
  };
}

/** The inputs for a checkout of haskell.nix of any age. The oldest call tullia, for their own CI. */
export function haskellNixAt(pin) {
  return {
    "haskell.nix": upstreamCheckout(pin),
    "haskell-nix/tullia": folderWith({ "flake.nix": "{ outputs = _: { fromSimple = _: _: { }; }; }" }),
  };
}

/** As `evaluateUpstream`, with `oldInputs`. */
export function evaluateUpgraded(dir, expression, options = {}) {
  return evaluateUpstream(dir, expression, { ...options, inputs: oldInputs(options.inputs) });
}

/** The outputs that `iog-flake outputs` is sure of, as dotted paths. */
export function certainOutputs(dir, system = "x86_64-linux") {
  const { outputs } = workspaceOf(dir).predict(system);
  return outputs.filter(({ certain, path }) => certain && path[0] !== "extraJobs").map(({ path }) => path.join("."));
}

/** Nix for `evaluateUpgraded`: which of these outputs, each a dotted path with no system, the flake lacks. */
export const missingOutputs = (names) => `flake: lib.filter (name:
  let path = lib.splitString "." name; in
  !lib.hasAttrByPath ([ (lib.head path) system ] ++ lib.tail path) flake && !lib.hasAttrByPath path flake
) (builtins.fromJSON ${JSON.stringify(JSON.stringify(names))})`;

/** A shell's derivation as `{ name, packages, hook }`. Scripts are among the packages, which have their versions. */
export function describeShell(drvPath) {
  const { name, inputNames, env } = readDerivation(drvPath);
  return { name, packages: inputNames, hook: env.shellHook };
}
