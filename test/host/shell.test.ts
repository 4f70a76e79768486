import { expect, test } from "vitest";
import { hostNix } from "../support/host.ts";
import { generated } from "../support/project.ts";

test("a script sees the shell's packages and variables", () => {
  const dir = generated({
    "nix/shell.nix": `{ packages = [ "jq" ]; env.WHO = "world"; scripts.greet.exec = "jq -rn env.WHO"; }`,
  });
  expect(hostNix(dir, ["develop", "-c", "greet"])).toMatchObject({ status: 0, stdout: "world\n" });
});
