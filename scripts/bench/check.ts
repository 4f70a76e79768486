import { equal, ok } from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Installed } from "./installed.ts";
import { packageName, writeManyPackages } from "./many-packages.ts";
import { commandMedians, type Row, ratio, run, type Trial } from "./measure.ts";

export function checkRows(installed: Installed): Row[] {
  const { scratch, create, tool } = installed;
  run(create("fresh", "--yes"), scratch);
  const small = manyPackages(installed, 100);
  const large = manyPackages(installed, 1000);
  const checking =
    (project: string, leastValues: number): Trial =>
    () => {
      const { milliseconds, stdout } = run(tool("check"), project);
      const values = Number(/^no problems \((\d+) values/.exec(stdout)?.[1]);
      ok(values >= leastValues, `expected no problems among ${leastValues} values or more, but got:\n${stdout}`);
      return milliseconds;
    };
  const bareNode: Trial = () => run([process.execPath, "-e", "0"], scratch).milliseconds;
  // These two are so short that a few slow rounds would move their medians.
  const quick = commandMedians(201, { node: bareNode, fresh: checking(join(scratch, "fresh"), 5) });
  const { node, hundred, thousand } = commandMedians(31, {
    node: bareNode,
    hundred: checking(small, 200),
    thousand: checking(large, 2000),
  });
  const memory = Math.max(...Array.from({ length: 5 }, () => peakMegabytes(installed, large)));
  return [
    ratio("`check`, fresh scaffold", 1.5, quick.fresh, quick.node, "`node -e 0`"),
    ratio("`check`, 100 packages", 3, hundred, node, "`node -e 0`"),
    ratio("`check`, 1,000 packages", 8, thousand, hundred, "100 packages"),
    { work: "`check`, 1,000 packages: memory", unit: "MB", limit: 200, figure: memory, detail: "peak resident size" },
  ];
}

function manyPackages({ scratch, create, tool }: Installed, count: number): string {
  const project = join(scratch, `packages-${count}`);
  const settings = writeManyPackages(project, count);
  const file = join(project, "nix/haskell-project.nix");
  run(create("--yes"), project);

  // A clean result counts only if each override is really held against its package's file.
  writeFileSync(file, settings.replaceAll("flags.fast", "flags.fats"));
  const { stdout } = run(tool("check", "--format", "json"), project);
  equal(JSON.parse(stdout).summary.warnings, count, "a misspelt flag in each override is a warning each");
  ok(stdout.includes(packageName(count - 1)));

  writeFileSync(file, settings);
  run(tool("generate"), project);
  return project;
}

function peakMegabytes({ scratch, tool }: Installed, project: string): number {
  const [probe, result] = [join(scratch, "peak.cjs"), join(scratch, "peak.txt")];
  const kilobytes = "String(process.resourceUsage().maxRSS)";
  writeFileSync(
    probe,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(result)}, ${kilobytes}));`,
  );
  const [node, ...args] = tool("check");
  // A process starts with its parent's peak, so a small shell goes in between, and must not replace itself.
  run(["sh", "-c", '"$@"; exit $?', "sh", node, "--require", probe, ...args], project);
  return (Number(readFileSync(result, "utf8")) * 1024) / 1e6;
}
