import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contentsOf, folderWith } from "../support/project.ts";
import { fixtureFiles, fixtureNames, upgraded } from "../support/upgrade.ts";
import { evaluateEarly } from "../support/upgrade-early.ts";
import { describeShell, missingOutputs } from "../support/upgrade-upstream.ts";
import { closureNames, readDerivation } from "../support/upstream.ts";

const holding = (...names) => expect.arrayContaining(names.map((name) => expect.stringContaining(name)));
const output = (group, name) => `flake.${group}.\${system}."${name}"`;
const postInstall = (...prefixes) =>
  `[ ${prefixes.map((prefix) => `${output("packages", `${prefix}till:exe:till`)}.config.postInstall`).join(" ")} ]`;
const hookIds = `lib.attrNames (lib.filterAttrs (_: hook: hook.enable) ${output("checks", "pre-commit")}.config.hooks)`;
const sitePath = `${output("packages", "read-the-docs-site")}.drvPath`;
const hasHaddock = ({ more }) => expect(closureNames(more)).toEqual(holding("haddock"));

/** What the old files of each case asked for. `more` is the value of `ask`, and `jobs` has the jobs' dotted names. */
const promises = {
  "v3 plain": {
    check({ shell, jobs }) {
      expect(shell.name).toBe("till");
      expect(shell.packages).toEqual(holding("cabal-3.8.1.0", "hlint-3.4.1", "fourmolu-0.13.0.0", "prettier"));
      expect(jobs.filter((name) => name.includes("profiled"))).toEqual(["devShells.profiled"]);
    },
  },
  "v3 compilers": {
    ask: postInstall("", "ghc8107:", "profiled:", "ghc8107-profiled:", "mingwW64:"),
    check({ more, shell }) {
      const markers = ["ghc928 native", "ghc8107 native", "ghc928-slow native", "ghc8107-slow native", "ghc928 cross"];
      expect(more).toEqual(markers.map((marker) => `echo till-${marker}`));
      expect(shell.packages).toEqual(holding("changelog-scripts"));
    },
  },
  "v3 siblings": {
    ask: `[ ${output("packages", "wrapped")}.name flake.lib.prices.tea (lib.isDerivation ${output("reports", "plan")}) ]`,
    check({ more, shell }) {
      expect(more).toEqual(["for-ghc928", "2", true]);
      expect(shell.packages).toEqual(holding("count", "till-exe-till", "greet", "open"));
      expect(shell.hook).toMatch(/COMPILER='?ghc928[\s\S]*HAS_PROJECT='?false[\s\S]*echo \[1\]/);
    },
  },
  "v3 first-names": {
    ask: "lib.attrNames flake.hydraJobs",
    check: ({ more, shell }) =>
      expect([more, shell.packages]).toEqual([["x86_64-linux"], holding("count", "till-exe")]),
  },
  "v3 jobs": {
    ask: `[ ${output("packages", "pre-commit-check")}.drvPath ${output("checks", "pre-commit")}.drvPath ${output("apps", "till-exe-till-ghc928")}.program ]`,
    check({ more: [before, now, program], jobs }) {
      expect([before, program]).toEqual([now, expect.stringMatching(/bin\/till$/)]);
      expect(jobs).toEqual(expect.arrayContaining(["images.small", "packages.till-exe-till", "ghc8107-roots"]));
      for (const name of ["packages.ghc8107-till-exe-till", "devShells.ghc8107-profiled", "roots"])
        expect(jobs).not.toContain(name);
    },
  },
  "v3 no-haskell": {
    ask: hookIds,
    check({ more, shell }) {
      expect([more, shell.packages]).toEqual([["optipng", "prettier", "purs-tidy"], holding("hello", "purs-tidy")]);
      expect(shell.hook).toContain("Open for business");
    },
  },
  "v3 documentation": { ask: sitePath, check: hasHaddock },
  "v3 in-flake": { check: ({ shell }) => expect(shell.packages).toEqual(holding("jq")) },
  "v3 computed": {
    ask: `${postInstall("")} ++ ${hookIds}`,
    check({ more, shell }) {
      expect([more, shell.packages]).toEqual([["echo linux", "png-optimization", "shellcheck"], holding("jq")]);
      expect(shell.hook).toMatch(/echo ready[\s\S]*CURRENCY="ADA"/);
    },
  },
  "v3 left-to-do": {
    ask: `(builtins.tryEval ${output("packages", "scriv")}).success`,
    check: ({ more }) => expect(more).toBe(false),
  },
  "v2 defaults": {
    ask: "lib.attrNames flake.packages",
    check({ more, jobs, shell }) {
      expect([more, shell.name]).toEqual([["x86_64-linux"], "nix-shell"]);
      expect(shell.packages).toEqual(holding("ghcid", "curl", "shellcheck", "stylish-haskell-0.14.2.0"));
      expect(jobs).toContain("packages.mingwW64-till-exe-till");
      expect(jobs.filter((name) => /profiled|ghc8107-mingw/.test(name))).toEqual([]);
    },
  },
  "v2 inputs": {
    ask: 'builtins.pathExists (flake.lib.hooks + "/flake.nix")',
    check({ more, shell }) {
      expect([more, shell.name, shell.packages]).toEqual([true, "till", holding("till-exe-till", "count", "where")]);
      expect(shell.hook).toMatch(/GREETER=\S*-hello-[\s\S]*REPOSITORY=\S*-source[\s\S]*echo ready/);
    },
  },
  "v2 project": {
    ask: `${postInstall("", "mingwW64:")} ++ [ ${output("packages", "slow")}.config.enableProfiling ] ++ lib.attrNames flake.plans.\${system}`,
    check: ({ more }) =>
      expect(more).toEqual(["echo ghc927 native", "echo ghc927 cross", true, "ghc927", "ghc927-profiled"]),
  },
  "v2 hooks-and-jobs": {
    ask: hookIds,
    check({ more, jobs, shell }) {
      expect([more, shell.packages]).toEqual([["fourmolu", "hindent"], holding("hindent-6.1.0")]);
      expect(jobs).toContain("packages.profiled-till-exe-till");
      expect(jobs.filter((name) => /mingw|pre-commit|^packages\.(till|default|till-exe-till)$/.test(name))).toEqual([]);
    },
  },
  "v2 before-release": {
    ask: postInstall(""),
    check({ more, shell }) {
      expect([more, shell.packages]).toEqual([["echo built"], holding("till-exe-till", "open")]);
      expect(shell.packages).not.toContain("close");
    },
  },
  "v2 draft": {
    ask: `${postInstall("")} ++ [ ${sitePath} (lib.attrNames flake.hydraJobs) (flake.lib ? source) ]`,
    check({ more: [built, site, ...rest], shell, jobs }) {
      expect([built, ...rest]).toEqual(["echo built", ["x86_64-linux"], true]);
      hasHaddock({ more: site });
      expect(shell.packages).toEqual(holding("jq", "till-exe-till", "open", "services"));
      expect(shell.hook).toMatch(/CURRENCY=ADA[\s\S]*echo ready/);
      expect([jobs.includes("devShells.profiled"), jobs.includes("packages.greeter")]).toEqual([true, false]);
    },
  },
  "v1 defaults": {
    ask: hookIds,
    check({ more, shell }) {
      expect(more.join(" ")).toBe("cabal-fmt nixpkgs-fmt png-optimization prettier shellcheck stylish-haskell");
      expect([shell.name, shell.packages]).toEqual(["till", holding("z3", "libsodium", "cabal-3.6.2.0")]);
      expect(shell.hook).toMatch(/TILL=\S*till-exe-till\S*\/bin\/till/);
    },
  },
  "v1 every-option": {
    ask: `[ (${hookIds}) ${output("packages", "notes")}.text ${output("apps", "open")}.program ${output("packages", "old")}.project.args.compiler-nix-name ]`,
    check({ more: [hooks, ...rest], shell, jobs }) {
      expect([hooks.includes("hlint"), hooks.includes("stylish-haskell")]).toEqual([true, false]);
      expect(rest).toEqual([expect.stringMatching(/ ghc927$/), expect.stringMatching(/bin\/till$/), "ghc8107"]);
      expect([shell.packages, shell.hook]).toEqual([holding("hello", "open"), expect.stringContaining("echo ready")]);
      expect(jobs).toContain("packages.ghc8107-mingwW64-till-exe-till");
      expect(jobs.filter((name) => /pre-commit|profiled|\.(old|notes|ghc8107-till-exe-till)$/.test(name))).toEqual([]);
    },
  },
  "v1 per-build": {
    ask: postInstall("", "ghc8107:", "ghc8107-profiled:"),
    check: ({ more }) => expect(more).toEqual(["echo till-ghc927", "echo till-ghc8107", "echo till-ghc8107-slow"]),
  },
  "v1 first-form": {
    shell: "next:default",
    check: ({ shell }) => expect(shell.packages).toEqual(holding("libsodium-1.0.18")),
  },
  "v1 documentation": { ask: sitePath, check: hasHaddock },
};

const cases = ["v3", "v2", "v1"].flatMap((generation) => fixtureNames(generation).map((name) => [generation, name]));

test.each(cases)("%s: %s", (generation, name) => {
  const { ask = "null", shell = "default", check } = promises[`${generation} ${name}`];
  const { dir, renamedOutputs } = upgraded(fixtureFiles(generation, name));
  const found = evaluateEarly(
    dir,
    `flake: {
      missing = (${missingOutputs(renamedOutputs.map(({ to }) => to))}) flake;
      shell = ${output("devShells", shell)}.drvPath;
      program = (flake.packages.\${system}."till:exe:till" or ${output("devShells", shell)}).drvPath;
      jobs = lib.concatLists (lib.mapAttrsToList (group: jobs:
        if lib.elem group [ "packages" "checks" "devShells" "images" ] then map (job: "\${group}.\${job}") (lib.attrNames jobs) else [ group ]
      ) flake.hydraJobs.\${system});
      more = ${ask};
    }`,
  );
  expect(found.missing).toEqual([]);
  expect(readDerivation(found.program).system).toBe("x86_64-linux");
  check({ ...found, shell: describeShell(found.shell) });
});

test("the release scripts set the version and the bounds on it, and collect the changelog", () => {
  const { dir } = upgraded(fixtureFiles("v3", "compilers"));
  const scripts = evaluateEarly(
    dir,
    `flake: let
      pkgs = flake.inputs.nixpkgs.legacyPackages.\${system} // { symlinkJoin = joined: lib.tail joined.paths; };
      scripts = import (flake + "/nix/compat/changelog-scripts.nix") { inherit pkgs lib; } [ "till" ];
    in lib.listToAttrs (map (script: lib.nameValuePair script.name script.text) scripts)`,
  );
  const programs = { ...scripts, scriv: '#!\necho "$@" > collected' };
  const bin = folderWith(
    Object.fromEntries(
      Object.entries(programs).map(([name, text]) => [name, text.replace(/^#!.*/, "#!/usr/bin/env bash")]),
    ),
  );
  for (const name of Object.keys(programs)) chmodSync(join(bin, name), 0o755);
  const cwd = folderWith({
    "till/till.cabal": "cabal-version: 3.0\nversion:  1.0\n",
    "shop/shop.cabal": "version: 1.0\n  , till  ^>=1.0\n  , till:coins\n  , till-roll >=1\n",
  });
  execFileSync("bash", ["-c", `git init -q && git add . && PATH=${bin}:$PATH prepare-release 2.3.1`], { cwd });
  expect(contentsOf(join(cwd, "till"))).toEqual({
    "till.cabal": "cabal-version: 3.0\nversion:  2.3.1\n",
    collected: "collect --version 2.3.1\n",
  });
  expect(contentsOf(join(cwd, "shop"))["shop.cabal"]).toBe(
    "version: 1.0\n  , till ^>=2.3\n  , till:coins ^>=2.3\n  , till-roll >=1\n",
  );
});
