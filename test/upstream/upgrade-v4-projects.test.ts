/** Asks each real v4 project what it has, before and after its upgrade. Needs IOG_FLAKE_CORPUS too. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf, folderWith, writeFiles } from "../support/project.ts";
import { upgradeIn } from "../support/upgrade.ts";
import { copyOfRow, iogxRows } from "../support/upgrade-corpus.ts";
import { evaluateUpgraded, missingOutputs, oldInputs } from "../support/upgrade-upstream.ts";
import { upstreamCheckout } from "../support/upstream.ts";

/** `shell` or `steps` is false where the old flake itself does not evaluate that far on today's upstream. */
const rows = {
  "IntersectMBO+plutus@8c46bbc": { shell: false, steps: false },
  "input-output-hk+ouroboros-leios-formal-spec@3d6783f": { shell: false },
  "input-output-hk+partner-chains-smart-contracts@6473577": { folder: "onchain" },
  "input-output-hk+peras-design@1ea1b65": { shell: false, steps: false },
};

/** Packages that today's nixpkgs has dropped, and programs of dependencies and sources that the harness lacks. */
const absent =
  /\bpkgs\.(nodejs-1\d_x|python38)[\w.-]*|\b(cabalProject|config)\.hsPkgs\.(cardano-|hspec-)[\w.-]+|(?<![\w.-])(easy-purescript-nix\.purs-[\d_]+|purescript\.[\w-]+|inputs\.self\.packages\.cardano-\w+)/g;

/** Every package that a module overrides has to be in the plan. */
function overridden(dir) {
  const text = Object.values(contentsOf(join(dir, "nix"))).join("\n");
  const uses = text.matchAll(
    /(?:^ *|packages\.)([a-z][\w-]*)\.(?:ghcOptions|do[A-Z]|flags|components|package\.|preCheck)/gm,
  );
  return [...new Set(Array.from(uses, ([, name]) => name))];
}

/** Today's haskell.nix and nixpkgs have none of the compilers before 9.6, nor every release since. */
function useTodaysPackages(dir) {
  const newer = (text) =>
    text
      .replace(absent, "pkgs.hello")
      .replace(/(?<=compiler-nix-name = [\w. ]*|compiler = |^ *|\[ )"ghc(8\d+|92\d?|96\d|982)"/gm, '"ghc96"');
  const files = Object.entries(contentsOf(join(dir, "nix"))).filter(([path]) => !path.startsWith("iog-flake/"));
  writeFiles(
    join(dir, "nix"),
    Object.fromEntries(files.filter(([, text]) => newer(text) !== text).map(([path, text]) => [path, newer(text)])),
  );
}

/** For each input that has no checkout, a flake with the packages that the project names, as empty programs. */
function otherInputs(dir) {
  const texts = [readFileSync(join(dir, "flake.nix"), "utf8"), ...Object.values(contentsOf(join(dir, "nix")))].join(
    "\n",
  );
  const lock = JSON.parse(readFileSync(join(dir, "flake.lock"), "utf8"));
  const own = Object.entries(lock.nodes.root.inputs).filter(
    ([name, key]) => typeof key === "string" && !/^(iogx|haskell-nix|hackage|CHaP|iohk-nix|flake-compat)$/.test(name),
  );
  const standIn = (name) => {
    if (name.includes("nixpkgs")) return upstreamCheckout("nixpkgs");
    const uses = texts.matchAll(
      new RegExp(`inputs\\.${name}\\.(?:legacyP|p)ackages\\.(?:(?:\\$\\{.*?\\}|x86_64-\\w+)\\.)?"?([\\w:-]+)`, "g"),
    );
    const packages = [...new Set(Array.from(uses, ([, one]) => one))].map(
      (one) =>
        `"${one}" = derivation { name = "${one.replaceAll(":", "-")}"; system = "x86_64-linux"; builder = "none"; };`,
    );
    const flake = `{ outputs = _: rec { packages.x86_64-linux = { ${packages.join(" ")} }; legacyPackages = packages; overlays.default = _: _: { }; }; }`;
    return folderWith({ "flake.nix": flake, "default.nix": "_: _: { }" });
  };
  return Object.fromEntries(own.map(([name]) => [name, standIn(name)]));
}

const shared = (hasSteps) => `
  orNull = value: let tried = builtins.tryEval (builtins.deepSeq value value); in if tried.success then tried.value else null;
  own = group: flake.\${group}.\${system} or { };
  settingsOf = drv: lib.genAttrs [ "name" ${hasSteps ? '"configurePhase" "buildPhase" "preCheck" "postInstall"' : ""} ] (key: orNull (toString drv.\${key} or null));
  components = lib.optionalAttrs (flake ? cabalProject) (lib.mapAttrs (_: settingsOf)
    (own "cabalProject").flake'.packages);
`;

const askBefore = (hasShell, hasSteps) => `flake: let ${shared(hasSteps)}
  shell = (own "devShells").default.asked or (own "devShell").asked;
in {
  inherit components;
  names = lib.concatMap (group:
    if lib.elem group [ "packages" "apps" "checks" "devShells" ] then map (name: "\${group}.\${name}") (lib.attrNames (own group)) else [ group ]
  ) (lib.attrNames flake.outputs);
  shell = if !${hasShell} then null else {
    name = shell.name or "nix-shell";
    packages = map (package: package.name) shell.packages or [ ]
      ++ lib.attrNames (lib.filterAttrs (_: script: script.enable or true) shell.scripts or { });
    env = lib.mapAttrs (_: value: if lib.isPath value then "\${value}" else toString value) shell.env or { };
    hook = shell.shellHook or "";
  };
}`;

const askAfter = (hasShell, hasSteps, names) => `flake: let ${shared(hasSteps)}
  shell = if own "devShell" != { } then own "devShell" else (own "devShells").default;
in {
  inherit components;
  missing = (${missingOutputs(names)}) flake;
  shell = if !${hasShell} then null else {
    inherit (shell) name shellHook drvPath;
    packages = map (package: package.name or "") (lib.flatten (shell.nativeBuildInputs ++ shell.buildInputs));
  };
}`;

const withoutHashes = (value) =>
  JSON.parse(
    JSON.stringify(value)
      .replace(/\/nix\/store\/\w{32}-/g, "")
      .replace(/\b\w{32}-/g, ""),
  );

const v4 = iogxRows().filter(({ generation }) => generation === "iogx-v4");

test.each(v4.map((one) => [one.row, one]))("%s", (row, one) => {
  const { shell = true, steps = true, folder } = rows[row] ?? {};
  const dir = copyOfRow(one);
  const plan = { folder, dependencies: overridden(dir) };
  const others = otherInputs(dir);
  const iogx = join(import.meta.dirname, "../support/upstream/iogx-v4");
  const inputs = { ...others, iogx, "iogx/easy-purescript-nix": oldInputs()["easy-purescript-nix"] };
  useTodaysPackages(dir);
  const before = withoutHashes(evaluateUpgraded(dir, askBefore(shell, steps), { inputs, plan }));

  const { renamedOutputs } = upgradeIn(dir);
  useTodaysPackages(dir);
  const now = (name) => renamedOutputs.find(({ from }) => from === name)?.to ?? name;
  const promised = [
    ...before.names.filter((name) => name !== "repoRoot").map(now),
    ...renamedOutputs.map(({ to }) => to),
  ];
  const after = withoutHashes(evaluateUpgraded(dir, askAfter(shell, steps, promised), { inputs: others, plan }));

  expect.soft(after.missing).toEqual([]);
  expect.soft(after.components).toEqual(before.components);
  expect(Object.keys(before.components).length > 0).toBe(existsSync(join(dir, "nix/haskell-project.nix")));
  if (!shell) return;
  expect(after.shell).toMatchObject({
    name: before.shell.name,
    packages: expect.arrayContaining(before.shell.packages),
  });
  expect(after.shell.shellHook).toContain(before.shell.hook.trim());
  const exported = after.shell.shellHook.replaceAll("'", "").split("\n");
  for (const [name, value] of Object.entries(before.shell.env)) expect(exported).toContain(`export ${name}=${value}`);
});
