/** An upgrade as text for people, and as JSON. */
import type { Upgrade } from "./upgrade.ts";

type Reported = Omit<Upgrade, "writes" | "removals">;

function pathsOf({ plan }: Reported, kind: "write" | "remove"): string[] {
  return plan.filter((change) => change.kind === kind).map(({ path }) => path);
}

export function upgradeAsJson(upgrade: Reported): string {
  const { from, renamedOutputs, manual, notes } = upgrade;
  const [written, removed] = [pathsOf(upgrade, "write"), pathsOf(upgrade, "remove")];
  return JSON.stringify({ from, written, removed, renamedOutputs, manual, notes }, undefined, 2);
}

/** Jobs are many, and all renamed in the same way. */
const JOBS_SHOWN = 4;

export function describeUpgrade(upgrade: Reported): string[] {
  const written = pathsOf(upgrade, "write");
  const components = written.filter((path) => path.includes("/iog-flake/"));
  const folder = components[0]?.replace(/(\/iog-flake\/).*/, "$1");
  const files = [
    ...written.filter((path) => !components.includes(path)).map((path) => `write   ${path}`),
    ...(folder
      ? [`write   ${folder} (${components.length} generated ${components.length === 1 ? "file" : "files"})`]
      : []),
    ...pathsOf(upgrade, "remove").map((path) => `remove  ${path}`),
  ];
  const jobs = upgrade.renamedOutputs.filter(({ from }) => from.startsWith("hydraJobs."));
  const shown = upgrade.renamedOutputs.filter((one) => jobs.indexOf(one) < JOBS_SHOWN);
  const width = Math.min(50, Math.max(0, ...shown.map(({ from }) => from.length)));
  const renamed = shown.map(({ from, to }) => `${from.padEnd(width)}  ->  ${to}`);
  if (jobs.length > JOBS_SHOWN)
    renamed.push(`and ${jobs.length - JOBS_SHOWN} more jobs, which \`--format json\` lists`);
  const sections: [string, readonly string[]][] = [
    [`The upgrade from ${upgrade.from.replace(/-(?=v?\d+$)/, " ")}`, files],
    ["Outputs with new names", renamed],
    ["Notes", upgrade.notes],
    ["Left for you to do", upgrade.manual.map(({ file, line, message }) => `${file}:${line}: ${message}`)],
  ];
  return sections
    .filter(([, lines]) => lines.length > 0)
    .flatMap(([title, lines], index) => [...(index > 0 ? [""] : []), `${title}:`, ...lines.map((line) => `  ${line}`)]);
}
