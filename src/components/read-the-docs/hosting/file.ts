import type { Diagnostic } from "../../../diagnostics/diagnostic.ts";
import type { Disk } from "../../../project/disk.ts";
import type { Reading } from "../../../project/haskell/reading.ts";
import { readYamlMap, type Yaml } from "../../../project/haskell/yaml-tree.ts";
import { readPlainYaml } from "./plain-yaml.ts";

export interface HostingFile {
  readonly path: string;
  /** Undefined when the file cannot be read. */
  readonly root: Yaml | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

const NAMES = [".readthedocs.yaml", ".readthedocs.yml", "readthedocs.yaml", "readthedocs.yml"];

/** The file that tells readthedocs.org how to build the site, under any of its four names. */
export function readHostingFile(disk: Disk): HostingFile | undefined {
  const path = disk.list(".").find((name) => NAMES.includes(name));
  const result = path === undefined ? undefined : disk.read(path);
  if (path === undefined || !result || result.kind === "missing") return undefined;
  if (result.kind === "unreadable") return { path, root: undefined, diagnostics: [result.problem] };

  const reading: Reading = { disk, diagnostics: [], complete: true };
  const root = readPlainYaml(result.file) ?? readYamlMap(reading, result.file);
  const renamed = (one: Diagnostic) => ({ ...one, code: one.code.replace(/^stack\/.*/, "read-the-docs/bad-yaml") });
  return { path, root, diagnostics: reading.diagnostics.map(renamed) };
}
