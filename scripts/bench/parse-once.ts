/** Reads and parses the file that it is given, and prints how long that took and what it found. */
import { readFileSync } from "node:fs";
import { parseNix } from "../../src/nix/parse.ts";

const path = process.argv[2] ?? "";
const start = performance.now();
const { file, diagnostics } = parseNix({ path, text: readFileSync(path, "utf8") });
const milliseconds = performance.now() - start;
const items = file?.root.kind === "list" ? file.root.items.length : 0;
console.log(JSON.stringify({ milliseconds, items, problems: diagnostics.length }));
