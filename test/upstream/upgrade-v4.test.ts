import { expect, test } from "vitest";
import { folderWith } from "../support/project.ts";
import { fixtureFiles, fixtureNames, upgraded } from "../support/upgrade.ts";
import { certainOutputs, describeShell, evaluateUpgraded, missingOutputs } from "../support/upgrade-upstream.ts";
import { closureNames, readDerivation } from "../support/upstream.ts";

const upgradedCase = (name) => upgraded(fixtureFiles("v4", name));

const nix2container = () =>
  folderWith({
    "flake.nix": `{ outputs = _: { packages.x86_64-linux.nix2container.buildImage = arguments: arguments; }; }`,
  });

/** Every derivation of the system's usual outputs, by its dotted path. */
const derivations = `flake: let
  collect = path: value:
    if lib.isDerivation value then { \${lib.concatStringsSep "." path} = value.drvPath; }
    else if lib.isAttrs value then lib.concatMapAttrs (name: collect (path ++ [ name ])) value
    else { };
in collect [ ] (lib.genAttrs [ "packages" "checks" "devShells" "hydraJobs" ] (group: flake.\${group}.\${system} or { }))`;

const holding = (...names) => expect.arrayContaining(names.map((name) => expect.stringContaining(name)));
const textOf = (drvPath) => Object.values(readDerivation(drvPath).env).join("\n");
const haskellTools = [
  "cabal",
  "haskell-language-server",
  "hlint",
  "stylish-haskell",
  "fourmolu-0.16.2.0",
  "cabal-fmt-0.1.12",
];

/** What the old files of each case asked for. `paths` has the derivations, and `more` is the value of `ask`. */
const promises = {
  plain: { check: ({ shell }) => expect(shell("default").packages).toEqual(holding(...haskellTools)) },
  "one-file": {
    check({ shell, paths }) {
      expect(shell("default").packages).toEqual(holding("till-exe-till"));
      expect(closureNames(paths["devShells.default"])).toEqual(holding("hoogle"));
    },
  },
  shell: {
    check({ shell }) {
      const { name, packages, hook } = shell("default");
      expect([name, packages]).toEqual(["till", holding("jq", "till-exe-till", "hello", "count")]);
      expect(packages).not.toEqual(holding("hlint"));
      expect(hook.split("\n")).toEqual(
        expect.arrayContaining([
          ...["export CURRENCY=ADA", "export STRICT=1", "export COINS='1 2 5'", "echo ready"],
          ...['export LOG="$HOME/x86_64-linux.log"', 'export DATA="$PWD/data"', 'export PS1="$USER at the till> "'],
        ]),
      );
    },
  },
  hooks: {
    ask: "flake.checks.${system}.pre-commit.config.rawConfig.repos",
    check({ more: [{ hooks }] }) {
      const byId = Object.fromEntries(hooks.map((hook) => [hook.id, hook]));
      expect(Object.keys(byId).sort().join(" ")).toBe(
        "cabal-fmt fourmolu hlint prettier purs-tidy receipts shellcheck",
      );
      expect(byId.fourmolu).toMatchObject({
        entry: expect.stringMatching(/0\.16\.2\.0.* --mode inplace/),
        args: ["-o", "-XCPP"],
      });
      expect(byId.hlint.entry).toMatch(/ hlint --hint=.hlint.yaml --ignore 'Use camelCase'$/);
      expect(byId.shellcheck.files).toBe("\\.sh$");
      expect(byId.receipts).toMatchObject({ pass_filenames: false, files: "\\.json$" });
    },
  },
  "computed-shell": {
    check({ shell }) {
      expect(shell("default").packages).toEqual(holding("jq", "count", "shellcheck", ...haskellTools));
      expect(shell("default").hook).toContain('export LOG="$HOME/till.log"');
    },
  },
  "computed-parts": {
    check({ shell }) {
      expect(shell("default").packages).toEqual(holding("hello", "shellcheck"));
      expect(shell("default").hook).toContain('export CURRENCY="ADA"\nexport LOG="$HOME/till.log"');
    },
  },
  "cross-aware-pkgs": {
    ask: "flake.cabalProject.${system}.mark",
    check({ paths, more }) {
      expect(textOf(paths["packages.mingwW64:till:exe:till"])).toContain("-DWINDOWS");
      expect(textOf(paths["packages.till"])).not.toContain("-DWINDOWS");
      expect(textOf(paths["packages.mingwW64:till:exe:till"])).toMatch(/echo jq-[\d.]+ 0{40}/);
      expect(more).toBe("marked");
    },
  },
  variants: {
    check({ paths }) {
      expect(textOf(paths["packages.loud-till"])).toContain("-DLOUD");
      expect(readDerivation(paths["packages.static-till"]).name).toContain("musl");
      expect(paths["devShells.debug"]).toBe(paths["devShells.loud"]);
      expect(textOf(paths["packages.profiled:till:exe:till"])).toContain("--enable-profiling");
      expect(Object.keys(paths).filter((name) => /^hydraJobs.*(profiled|static|debug)/.test(name))).toEqual([]);
    },
  },
  "jobs-by-hand": {
    ask: "flake.hydraJobs.aarch64-linux",
    check({ paths, more }) {
      const jobs = ["native.packages.till:exe:till", "native.checks.till:test:sums", "native.roots", "shell"];
      expect(readDerivation(paths["hydraJobs.required"]).inputs).toEqual(
        expect.arrayContaining(jobs.map((job) => paths[`hydraJobs.${job}`])),
      );
      expect([paths["checks.sums"], more]).toEqual([paths["checks.till:test:sums"], {}]);
    },
  },
  "part-of-flake": {
    check: ({ paths }) =>
      expect(Object.keys(paths)).toEqual(
        expect.arrayContaining([
          "packages.sums",
          "checks.pre-commit",
          "hydraJobs.pre-commit-check",
          "hydraJobs.read-the-docs-site",
        ]),
      ),
  },
  "no-haskell": {
    check({ shell }) {
      expect(shell("default")).toMatchObject({ name: "receipts", packages: holding("jq") });
      expect(shell("ci")).toMatchObject({ name: "ci", packages: holding("jq", "count", "pre-commit", "shellcheck") });
      expect(shell("ci").hook).toContain('export LOG="$HOME/ci.log"');
    },
  },
  "haskell-tools-only": {
    check: ({ shell }) => expect(shell("default").packages).toEqual(holding("ghc-9.6", ...haskellTools)),
  },
  siblings: {
    check({ paths }) {
      expect(textOf(paths["packages.receipt"])).toMatch(/Thank you\s+\S+till-exe-till\S* on x86_64-linux/);
      expect(readDerivation(paths["packages.report"]).inputs).toContain(paths["packages.till:test:sums"]);
    },
  },
  "with-scopes": { check: ({ paths }) => expect(textOf(paths["packages.receipt"])).toContain("Thank you") },
  "two-projects": {
    check({ paths, shell }) {
      expect(readDerivation(paths["packages.next"]).inputNames).toEqual(holding("ghc-9.8"));
      expect(shell("next").packages).toEqual(holding("jq", "haskell-language-server"));
    },
  },
  container: {
    ask: "{ inherit (flake.images.${system}.till) name config; roots = map (one: one.drvPath) flake.images.${system}.till.copyToRoot; }",
    check: ({ more }) =>
      expect(more).toMatchObject({
        name: "till",
        config: { entryPoint: holding("/bin/till"), Labels: { "org.opencontainers.image.description": "The till" } },
      }),
  },
  documentation: {
    check: ({ paths }) =>
      expect(readDerivation(paths["packages.read-the-docs-site"]).inputs).toContain(paths["packages.combined-haddock"]),
  },
  "flake-options": {
    ask: `with flake.cabalProject.\${system}.pkgs;
      [ (flake.lib.double 2) config.allowUnfree receipts.pname (lib.isFunction flake.nixosModules.default) ]`,
    check: ({ more }) => expect(more).toEqual([4, true, "jq", true]),
  },
};

test.each(fixtureNames("v4").filter((name) => !["left-to-do", "no-lock"].includes(name)))("v4: %s", (name) => {
  const { dir, renamedOutputs } = upgradedCase(name);
  const { ask = "null", check } = promises[name];
  const promised = [...renamedOutputs.map(({ to }) => to), ...certainOutputs(dir)];
  const { paths, missing, more } = evaluateUpgraded(
    dir,
    `flake: { paths = (${derivations}) flake; missing = (${missingOutputs(promised)}) flake; more = ${ask}; }`,
    { inputs: { nix2container: nix2container() } },
  );
  expect(missing).toEqual([]);
  check({ paths, more, shell: (one) => describeShell(paths[`devShells.${one}`]) });
});
