import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";

/** The code that a library's file in dist/ is bundled from. Of zod, which is large, it takes only each `z.name` in use. */
export async function libraryEntry(name: string, root: string, inputs: Metafile["inputs"]): Promise<string> {
  if (name !== "zod/mini") return `module.exports = require(${JSON.stringify(name)});`;
  const users = Object.keys(inputs).filter((file) => inputs[file]?.imports.some(({ path }) => path === name));
  const code = users.map((file) => readFileSync(join(root, file), "utf8")).join("\n");
  const named = new Set(code.match(/(?<=\bz\s*\.)[\w$]+/g));
  const used = Object.keys(await import(name)).filter((key) => named.has(key));
  return `export { ${used.join(", ")} } from ${JSON.stringify(name)};`;
}
