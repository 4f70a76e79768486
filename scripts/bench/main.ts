/** `npm run bench [GROUP…]` measures the speed targets of docs/speed.md, and fails if one is missed. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { checkRows } from "./check.ts";
import { type Installed, install, sizeRows } from "./installed.ts";
import type { Row } from "./measure.ts";
import { parseRows } from "./parse.ts";
import { scaffoldRows } from "./scaffold.ts";
import { shellRows } from "./shell.ts";

const groups: Record<string, (installed: Installed) => Row[]> = {
  check: checkRows,
  scaffold: scaffoldRows,
  parse: parseRows,
  shell: shellRows,
  size: sizeRows,
};

function measure(names: readonly string[]): Row[] {
  // Either would add the same time to every start of Node, and so flatter the ratios.
  delete process.env.NODE_EXTRA_CA_CERTS;
  delete process.env.NODE_OPTIONS;
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "iog-flake-bench-")));
  try {
    console.error("Packing and installing");
    const installed = install(scratch);
    return names.flatMap((name) => {
      console.error(`Measuring: ${name}`);
      return groups[name]?.(installed) ?? [];
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const isMissed = ({ figure, limit }: Row) => figure !== undefined && !(figure <= limit);

function line(row: Row): string {
  const { work, unit, limit, figure, detail } = row;
  const measured = figure === undefined ? "not measured" : `${figure.toFixed(figure < 10 ? 2 : 0)} ${unit}`;
  return `| ${work} | ${limit} ${unit} | ${measured}${isMissed(row) ? ": MISSED" : ""} | ${detail} |`;
}

const asked = process.argv.slice(2);
if (asked.every((name) => Object.hasOwn(groups, name))) {
  const rows = measure(asked.length > 0 ? asked : Object.keys(groups));
  console.log(["| Work | At most | Measured | From |", "|---|---|---|---|", ...rows.map(line)].join("\n"));
  console.log(`\n${cpus().length} cores of ${cpus()[0]?.model}, ${process.platform}, Node ${process.versions.node}`);
  process.exitCode = rows.some(isMissed) ? 1 : 0;
} else {
  console.error(`The groups are: ${Object.keys(groups).join(", ")}`);
  process.exitCode = 2;
}
