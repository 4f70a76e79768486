/** Compares a flake before and after its upgrade, for a generation whose flakes still evaluate. */
import { upgradeIn } from "./upgrade.ts";
import { evaluateUpstream, readDerivation as readOnce, storeName, upstreamCheckout } from "./upstream.ts";

/**
 * Every output of one system as `{ "group/name": value }`. The value is a derivation's path if the output's name
 * matches `built`, and else null, so that the output is only listed.
 */
const listing = (built, skipped) => `flake: let
  matches = pattern: name: builtins.match pattern name != null;
  leaves = name: value:
    let path = if lib.isDerivation value then value.drvPath else value.program or null; in
    if matches ${JSON.stringify(skipped)} name then [ ]
    else if matches "[^/]*|hydraJobs/.*" name && lib.isAttrs value && !lib.isDerivation value
    then lib.concatLists (lib.mapAttrsToList (key: leaves "\${name}/\${key}") value)
    else [ { inherit name; value = if matches ${JSON.stringify(built)} name then path else null; } ];
  ofSystem = lib.mapAttrs (_: group: group.\${system} or (lib.mapAttrs (_: _: { }) group)) flake.outputs;
in lib.listToAttrs (lib.concatLists (lib.mapAttrsToList leaves ofSystem))`;

const known = new Map();

/** Many outputs are one derivation. */
function readDerivation(path) {
  if (!known.has(path)) known.set(path, readOnce(path));
  return known.get(path);
}

/** The upgrade changes the flake's source, and so the hash of whatever is made from that. */
const withoutHashes = (text) => text?.replace(/\b[a-z0-9]{32}-/g, "");

/** The attributes in which two derivations differ by more than hashes. An app is only a program's path. */
function changesOf(...paths) {
  if (!paths.every((path) => path?.endsWith(".drv")))
    return withoutHashes(paths[0]) === withoutHashes(paths[1]) ? [] : ["path"];
  const [was, is] = paths
    .map(readDerivation)
    .map(({ env, inputNames }) => ({ ...env, inputs: inputNames.sort().join(" ") }));
  return Object.keys({ ...was, ...is }).filter((key) => withoutHashes(was[key]) !== withoutHashes(is[key]));
}

/** The variables that name the compiler's environment, whose own name has the shell's in it. */
const OF_THE_TOOLCHAIN = /^(NIX_GHC.*|CABAL_CONFIG)$/;

export function describeShell(drvPath) {
  const { inputs, env } = readDerivation(drvPath);
  const isWrapper = (path) => /haskell-language-server-wrapper|ghc-shell-for/.test(path);
  // git-hooks.nix's own lines name its configuration, which is compared apart.
  const hook = (env.shellHook ?? "").split("\n").filter((line) => line.trim() && !/pre-commit|prek/.test(line));
  return {
    packages: inputs.filter((path) => !isWrapper(path) && !/pre-commit/.test(path)),
    hasServerWrapper: inputs.some((path) => path.includes("haskell-language-server-wrapper")),
    compiler: env.NIX_GHC_LIBDIR?.replace(/^.*?\/lib\//, ""),
    hook: hook.map((line) => line.trim()),
    env: Object.entries(env)
      .filter(([name]) => /^[A-Z]/.test(name))
      .map(([name, value]) => (OF_THE_TOOLCHAIN.test(name) ? name : `${name}=${value}`)),
    hooks: hooksOf(inputs),
    hasHoogle: inputs.some(
      (path) => path.includes("ghc-shell-for") && readDerivation(path).env.buildCommand?.includes("hoogle"),
    ),
  };
}

/** The hooks that entering the shell installs, with what decides their files and arguments. */
function hooksOf(inputs) {
  const file = inputs.find((path) => path.endsWith("pre-commit-config.json.drv"));
  const text = file && readDerivation(file).env.rawJSON;
  const hooks = text ? JSON.parse(text).repos.flatMap((repo) => repo.hooks) : [];
  return hooks.map(({ id, args, files, exclude, stages }) => JSON.stringify({ id, args, files, exclude, stages }));
}

/**
 * Upgrades `dir`, and gives `{ differences, before, after }`. A difference is an output that is gone or is another
 * derivation, or something that a shell has lost. `options` are the upstream harness's, with `built` and `skipped`:
 * patterns for the outputs that are instantiated, and for those that are not even listed.
 */
export function compareUpgrade(dir, { built = ".*", skipped = "", ...options } = {}) {
  const inputs = { "pre-commit-hooks": upstreamCheckout("git-hooks.nix"), ...options.inputs };
  const list = (pattern) => evaluateUpstream(dir, listing(pattern, skipped), { ...options, inputs });
  const before = list(built);
  upgradeIn(dir);
  const quoted = Object.keys(before)
    .filter((name) => before[name] !== null)
    .map((name) => name.replace(/[.+]/g, "[$&]"));
  const after = list(quoted.join("|"));
  const differences = Object.entries(before).flatMap(([name, old]) => {
    if (!(name in after)) return [`${name} is gone`];
    // A job that needs all the others differs when a shell does.
    if (old === after[name] || /required$/.test(name)) return [];
    if (!/devShells/.test(name)) return changesOf(old, after[name]).map((key) => `${name} has another ${key}`);
    const [was, is] = [old, after[name]].map(describeShell);
    return Object.entries(was).flatMap(([key, value]) => {
      if (!Array.isArray(value))
        return value === is[key] || (key === "hasServerWrapper" && is[key])
          ? []
          : [`${name}: ${key} was ${value}, and is ${is[key]}`];
      const lost = value.filter((one) => !is[key].includes(one));
      return lost.map((one) => `${name} lost ${key === "packages" ? storeName(one) : one}`);
    });
  });
  return { differences, before, after };
}
