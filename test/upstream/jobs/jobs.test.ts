import { describe, expect, it } from "vitest";
import { packaged } from "../../../src/components/read-the-docs/extensions.ts";
import { flatJobs, haskellPackage, jobsAmong } from "../../support/jobs.ts";
import { generated, predictedNames } from "../../support/project.ts";
import { closureNames, evaluateUpstream, readDerivation } from "../../support/upstream.ts";

const site = { "docs/conf.py": "", "docs/index.rst": "Kit\n===\n" };

describe("a project with every kind of job", () => {
  const dir = generated({
    ...haskellPackage,
    ...site,
    "nix/haskell-project.nix": '{ compilers = [ "ghc910" "ghc912" ]; profiling = true; coverage.enable = true; }',
    "nix/shell.nix": '{ tools.fourmolu = "latest"; }',
    "nix/read-the-docs.nix":
      '{ pythonPackages = [ "myst_parser" ]; packages = [ "graphviz" ]; haddock.enable = true; }',
    "nix/pre-commit.nix": "{ hooks.fourmolu = { }; }",
    "nix/hydra-jobs.nix": '{ exclude = [ "packages.*:bench:*" ]; optional = [ "*ghc912*" ]; }',
  });

  it.each(["x86_64-linux", "aarch64-darwin"])(
    "has on %s the jobs that `outputs` predicts, and each evaluates",
    (system) => {
      const expression = `flake: (${flatJobs("job: job.drvPath")}) flake.hydraJobs.\${system}`;
      const { required, ...jobs }: Record<string, string> = evaluateUpstream(dir, expression, { system });
      expect([...Object.keys(jobs), "required"].sort()).toEqual(jobsAmong(predictedNames(dir, system)));
      expect(Object.keys(jobs)).toEqual(
        expect.arrayContaining(["ghc912-roots", "packages.my-bench-kit-lib-my-bench-kit"]),
      );
      expect(Object.keys(jobs).join()).not.toMatch(/profiled|speed/);

      const aggregate = readDerivation(required);
      expect(aggregate.env._hydraAggregate).toBe("1");
      // The harness replaces the output of `plan-nix`, so no derivation depends on it here.
      expect(aggregate.inputs).toEqual(
        expect.arrayContaining(
          Object.entries(jobs).flatMap(([name, path]) => (/ghc912|plan-nix/.test(name) ? [] : path)),
        ),
      );
      expect(aggregate.inputs).not.toContain(jobs["checks.ghc912-my-bench-kit-test-unit"]);

      const built = readDerivation(jobs["packages.read-the-docs-site"]);
      expect(built.inputs).toContain(jobs["packages.combined-haddock"]);
      expect(built.inputNames.join()).toMatch(/myst-parser/);
      expect(built.inputNames.join()).toMatch(/graphviz/);

      const formatters = (job: string) => closureNames(jobs[job]).filter((name) => name.startsWith("fourmolu-exe-"));
      expect(formatters("checks.pre-commit")).toHaveLength(1);
      expect(formatters("devShells.default")).toEqual(formatters("checks.pre-commit"));
      expect(readDerivation(jobs["devShells.default"]).env.shellHook).toContain("git-hooks.nix");
    },
  );
});

it("finds in nixpkgs every extension that the wizard may write", () => {
  const dir = generated({
    ...site,
    "nix/read-the-docs.nix": `{ pythonPackages = [ ${packaged.map((name) => `"${name}"`).join(" ")} ]; }`,
  });
  expect(evaluateUpstream(dir, "flake: flake.packages.${system}.read-the-docs-site.drvPath")).toMatch(/-site\.drv$/);
});
