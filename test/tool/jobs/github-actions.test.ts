import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { githubActions } from "../../../src/components/github-actions/index.ts";
import { WORKFLOW_FILE } from "../../../src/components/github-actions/path.ts";
import { haskellPackage, scaffoldIn, shellcheck } from "../../support/jobs.ts";
import { diagnose, folderWith, generated, generateIn, report, writeFiles } from "../../support/project.ts";
import { syntaxErrors } from "../../support/workflow.ts";

const project = { ...haskellPackage, "nix/haskell-project.nix": "{ }" };
const textIn = (dir: string) => readFileSync(join(dir, WORKFLOW_FILE), "utf8");
const workflow = (settings: string, files = {}) => textIn(generated({ ...files, "nix/github-actions.nix": settings }));

describe("the workflow", () => {
  const full = `{
    systems = [ "x86_64-linux" "aarch64-darwin" ];
    branches = [ "*" "!a'b\\"c#" ];
    exclude = [ "packages.*:bench:*" "\\\${{ secrets.X }} $(id) '' \\\\" ];
    cachix = { name = "123"; secret = "TOKEN"; };
    runners.x86_64-linux = [ "self-hosted" "a: b" ];
  }`;

  it.each(["{ }", '{ branches = [ ]; cachix = "mine"; }', full])(
    "is valid, with clean scripts (%#)",
    async (settings) => {
      const text = workflow(settings, project);
      expect(await syntaxErrors(text)).toEqual([]);
      const scripts = Object.values(parse(text).jobs).flatMap(({ steps }) => steps.flatMap(({ run }) => run ?? []));
      expect(scripts).toHaveLength(5);
      expect(scripts.map(shellcheck).join("")).toBe("");
    },
  );

  it("would be refused by that parser if it were wrong", async () => {
    expect(await syntaxErrors(workflow("{ }").replace("matrix.runner", "matrx.runner"))).not.toEqual([]);
    expect(await syntaxErrors(workflow("{ }").replace("needs: build", "needs: built"))).not.toEqual([]);
  });

  it("holds the settings as text, and the flake's caches", () => {
    const { on, jobs } = parse(workflow(full, project));
    expect(on.push.branches).toEqual(["*", "!a'b\"c#"]);
    expect(jobs.build.strategy.matrix.include).toEqual([
      { system: "x86_64-linux", runner: ["self-hosted", "a: b"] },
      { system: "aarch64-darwin", runner: "macos-15" },
    ]);
    const [, , install, cachix, list] = jobs.build.steps;
    expect(install.with.extra_nix_config).toMatch(/^extra-substituters = .*cache\.iog\.io/);
    expect(cachix.with).toEqual({ name: "123", authToken: `\${{ secrets.TOKEN }}` });
    expect(list.env.EXCLUDE).toContain(`\${{ '\${{' }} secrets.X }}`);
    expect(jobs.required).toMatchObject({ needs: "build", if: "always()" });
  });

  it("stays fresh when a Cabal component is added, but not when the systems with jobs change", async () => {
    const dir = folderWith(project);
    await scaffoldIn(dir, githubActions, { answers: { cachix: "mine" } });
    generateIn(dir);
    const cabal = `${haskellPackage["my-bench-kit.cabal"]}\nexecutable more\n  main-is: app/Main.hs\n`;
    writeFiles(dir, { "my-bench-kit.cabal": cabal });
    expect(report(dir).diagnostics).toEqual([]);
    writeFiles(dir, { "nix/hydra-jobs.nix": '{ systems = [ "aarch64-darwin" ]; }' });
    expect(report(dir).summary.errors).toBeGreaterThan(0);
    expect(parse(textIn(generateIn(dir))).jobs.build.strategy.matrix.include).toHaveLength(1);
  });

  it("is removed with its component", () => {
    const dir = generated({ "nix/github-actions.nix": "{ }" });
    writeFiles(dir, { "nix/github-actions.nix": "{ enable = false; }" });
    expect(() => textIn(generateIn(dir))).toThrow("ENOENT");
  });
});

describe("the rules", () => {
  it.each([
    ["{ }", "{ enable = false; }", ["no-jobs"]],
    ['{ systems = [ "aarch64-darwin" ]; }', '{ systems = [ "x86_64-linux" ]; }', ["no-jobs"]],
    ['{ systems = [ "x86_64-linux" "x86_64-darwin" ]; }', "{ }", ["unknown-system"]],
    ['{ exclude = [ "checks" ]; }', '{ exclude = [ "checks" ]; }', ["unmatched-filter"]],
    ['{ exclude = [ "checks" ]; systems = [ "x86_64-linux" ]; }', "{ }", []],
  ])("find in %s, with the jobs %s, what is wrong", (settings, jobs, expected) => {
    const found = diagnose({ ...project, "nix/github-actions.nix": settings, "nix/hydra-jobs.nix": jobs });
    expect(found.map(({ code }) => code)).toEqual(expected.map((kind) => `github-actions/${kind}`));
  });

  it("ask for a copy at the top when the flake is in a folder", async () => {
    const top = folderWith({ "a/b/nix/github-actions.nix": "{ }" }, { git: true });
    const dir = generateIn(join(top, "a/b"));
    expect(report(dir).diagnostics).toMatchObject([{ code: "github-actions/not-at-top" }]);
    expect(parse(textIn(dir)).jobs.build.defaults.run["working-directory"]).toBe("a/b");
    expect(await syntaxErrors(textIn(dir))).toEqual([]);
    writeFiles(top, { [WORKFLOW_FILE]: textIn(dir) });
    expect(report(dir).diagnostics).toEqual([]);
  });
});
