import { deepEqual, ok } from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { installedPath } from "../../src/installation.ts";
import { findCommandFolder } from "../../test/support/nix.ts";
import type { Installed } from "./installed.ts";
import { median, medians, type Row, ratio, run } from "./measure.ts";

interface Parse {
  readonly milliseconds: number;
  readonly items: number;
  readonly problems: number;
}

export function parseRows({ scratch }: Installed): Row[] {
  const file = join(scratch, "large.nix");
  const items = megabyteOfNix();
  writeFileSync(file, `[\n${items.join("")}"the last item"\n]\n`);
  const parser = join(scratch, "parse-program.cjs");
  const entryPoints = [join(import.meta.dirname, "parse-program.ts")];
  buildSync({ entryPoints, outfile: parser, bundle: true, minify: true, platform: "node", target: "node20" });

  const firstParses: number[] = [];
  const { ours, nix } = medians(11, {
    ours() {
      const parses: Parse[] = JSON.parse(run([process.execPath, parser, file], scratch).stdout);
      for (const parse of parses) deepEqual([parse.items, parse.problems], [items.length + 1, 0]);
      const times = parses.map(({ milliseconds }) => milliseconds);
      firstParses.push(...times.slice(0, 1));
      return median(times);
    },
    nix() {
      const { milliseconds, stdout } = run([join(findCommandFolder(), "nix-instantiate"), "--parse", file], scratch);
      ok(stdout.includes('"the last item"'), "nix-instantiate did not print the whole file");
      return milliseconds;
    },
  });
  const row = ratio("Parsing 1 MB of Nix, in process", 1, ours, nix, "`nix-instantiate --parse`");
  return [{ ...row, detail: `${row.detail}; the first parse in a process ${median(firstParses).toFixed(1)} ms` }];
}

/** The component functions, each in brackets, as many times over as it takes. */
function megabyteOfNix(): string[] {
  const folder = installedPath("skeletons");
  const texts = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".nix"))
    .sort()
    .map((path) => `(\n${readFileSync(join(folder, path), "utf8")})\n`);
  const items: string[] = [];
  for (let bytes = 0; bytes < 2 ** 20; bytes += Buffer.byteLength(items.at(-1) ?? "")) {
    items.push(texts[items.length % texts.length] ?? "");
  }
  return items;
}
