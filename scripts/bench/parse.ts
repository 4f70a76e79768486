import { deepEqual, ok } from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { installedPath } from "../../src/installation.ts";
import { findCommandFolder } from "../../test/support/nix.ts";
import type { Installed } from "./installed.ts";
import { medians, type Row, ratio, run } from "./measure.ts";

export function parseRows({ scratch }: Installed): Row[] {
  const file = join(scratch, "large.nix");
  const items = megabyteOfNix();
  writeFileSync(file, `[\n${items.join("")}"the last item"\n]\n`);
  const parser = join(scratch, "parse-once.cjs");
  const entryPoints = [join(import.meta.dirname, "parse-once.ts")];
  buildSync({ entryPoints, outfile: parser, bundle: true, minify: true, platform: "node", target: "node20" });

  const { ours, nix } = medians(21, {
    ours() {
      const { milliseconds, ...found } = JSON.parse(run([process.execPath, parser, file], scratch).stdout);
      deepEqual(found, { items: items.length + 1, problems: 0 });
      return milliseconds;
    },
    nix() {
      const { milliseconds, stdout } = run([join(findCommandFolder(), "nix-instantiate"), "--parse", file], scratch);
      ok(stdout.includes('"the last item"'), "nix-instantiate did not print the whole file");
      return milliseconds;
    },
  });
  return [ratio("Parsing 1 MB of Nix, in process", 1, ours, nix, "`nix-instantiate --parse`")];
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
