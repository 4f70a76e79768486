import { expect, test } from "vitest";
import { flakeShapes } from "../support/flake-shapes.ts";
import { nix } from "../support/nix.ts";
import { folderWith } from "../support/project.ts";

test.each(flakeShapes)("Nix agrees about %s: %s", (_, refused, twin) => {
  const dependency = folderWith({ "flake.nix": "{ outputs = _: { }; }" });
  const show = (text) => {
    const dir = folderWith({ "flake.nix": text.replaceAll("DEP", `path:${dependency}`) });
    return nix(["flake", "show", "--no-write-lock-file", `path:${dir}`]);
  };
  expect(show(refused).status).toBe(1);
  expect(show(twin)).toMatchObject({ status: 0 });
});
