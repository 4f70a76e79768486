import { deepEqual, ok } from "node:assert/strict";
import { copyFileSync, cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { evaluateUpstream, readDerivation } from "../../test/support/upstream.ts";
import type { Installed } from "./installed.ts";
import { medians, type Row, ratio, run, type Trial } from "./measure.ts";

const work = "The default shell's `drvPath`";
const limit = 1.05;

export function shellRows({ scratch, create }: Installed): Row[] {
  if (!process.env.IOG_FLAKE_UPSTREAM) {
    return [{ work, unit: "times", limit, figure: undefined, detail: "set IOG_FLAKE_UPSTREAM: see docs/testing.md" }];
  }
  const [generated, handWritten] = [join(scratch, "generated"), join(scratch, "hand-written")];
  run(create(generated, "--yes", "--name", "hello"), scratch);
  cpSync(generated, handWritten, { recursive: true });
  rmSync(join(handWritten, "nix"), { recursive: true });
  copyFileSync(join(import.meta.dirname, "hand-written.nix"), join(handWritten, "flake.nix"));

  const shells = new Set<string>();
  const evaluating =
    (project: string): Trial =>
    () => {
      const start = performance.now();
      shells.add(evaluateUpstream(project, "flake: flake.devShells.x86_64-linux.default.drvPath"));
      return performance.now() - start;
    };
  const { ours, minimal } = medians(11, { ours: evaluating(generated), minimal: evaluating(handWritten) });

  const [first, second] = [...shells].map(haskellTools);
  ok(shells.size === 2 && first && first.length >= 3, `expected two shells with GHC, cabal and HLS: ${first}`);
  deepEqual(first, second, "the two shells hold different tools");
  return [ratio(work, limit, ours, minimal, "hand-written flake")];
}

function haskellTools(drvPath: string): string[] {
  return readDerivation(drvPath)
    .inputNames.filter((name) => /ghc|-exe-|hoogle/.test(name))
    .sort();
}
