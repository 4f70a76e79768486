import { expect, test } from "vitest";
import { flatJobs } from "../support/jobs.ts";
import { predictedNames } from "../support/project.ts";
import { evaluateUpstream } from "../support/upstream.ts";
import { scaffolded } from "../support/wizard.ts";

/** Each derivation's `drvPath` and each app's program, by the name that `outputs` gives it. */
const everything = `flake:
  let
    forSystem = lib.mapAttrs (_: group: group.\${system} or { }) flake.outputs;
    runnable = lib.mapAttrs (_: app: { type = "derivation"; drvPath = app.program; }) forSystem.apps;
  in (${flatJobs("each: each.drvPath")}) (forSystem // { apps = runnable; })`;

test.each(["x86_64-linux", "aarch64-darwin"])(
  "on %s every output of a new project evaluates, as predicted",
  (system) => {
    const dir = scaffolded("--with", "read-the-docs");
    const found = evaluateUpstream(dir, everything, { system });
    const names = Object.keys(found).sort();
    expect(names).toEqual(predictedNames(dir, system));
    expect(names).toEqual(
      expect.arrayContaining([
        "packages.default",
        "packages.hello:exe:hello",
        "packages.read-the-docs-site",
        "devShells.default",
      ]),
    );
    expect(names.includes("hydraJobs.required")).toBe(system === "x86_64-linux");
    for (const [name, path] of Object.entries(found)) {
      expect(path, name).toMatch(name.startsWith("apps.") ? /^\/nix\/store\/.*\/bin\// : /^\/nix\/store\/.*\.drv$/);
    }
  },
);
