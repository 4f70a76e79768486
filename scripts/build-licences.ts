import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence of every npm package that has a file among a bundle's `inputs`. Throws for one that states none. */
export function bundledLicences(root: string, inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const sections = [...folders].map((folder) => sectionFor(join(root, folder))).sort();
  return ["# Licences of the bundled packages", ...new Set(sections)].join("\n\n");
}

function sectionFor(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
  return [`## ${name} ${version} (${license})`, ...texts].join("\n\n");
}
