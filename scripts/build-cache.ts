/** Runs the commonest commands once, then saves what V8 compiled for them. A plain Node runs this, as it will the tool. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { load } from "../src/cli/launch.ts";

async function makeCache(dist: string): Promise<void> {
  const launcher: { load: typeof load } = createRequire(join(dist, "main.js"))("./launch.cjs");
  const { script, main } = launcher.load({ cached: false });
  const project = mkdtempSync(join(tmpdir(), "iog-flake-build-"));
  try {
    await main("create-iog-flake", [
      project,
      "--yes",
      "--name",
      "sample",
      "--with",
      "read-the-docs,pre-commit,github-actions",
    ]);
    await main("iog-flake", ["check", project]);
    writeFileSync(join(dist, "main.cache"), script.createCachedData());
  } finally {
    rmSync(project, { recursive: true, force: true });
  }
}

void makeCache(process.argv[2] ?? "dist");
