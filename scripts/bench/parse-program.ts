/** Reads and parses the file that it is given a few times, and prints how long each took and what it found. */
import { readFileSync } from "node:fs";
import { parseNix } from "../../src/nix/parse.ts";

const path = process.argv[2] ?? "";
const parses = Array.from({ length: 10 }, () => {
  const start = performance.now();
  const { file, diagnostics } = parseNix({ path, text: readFileSync(path, "utf8") });
  const milliseconds = performance.now() - start;
  return { milliseconds, items: file?.root.kind === "list" ? file.root.items.length : 0, problems: diagnostics.length };
});
console.log(JSON.stringify(parses));
