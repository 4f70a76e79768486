import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { positionAt } from "../../../../src/diagnostics/source.ts";
import { readHaskellProject } from "../../../../src/project/haskell/read.ts";
import { openDisk } from "../../../../src/project/open-disk.ts";

/** Writes files to a folder that lasts as long as the test. `{ symlinkTo }` makes a symlink. */
export function folderWith(files) {
  const root = mkdtempSync(join(tmpdir(), "haskell é-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (content.symlinkTo) symlinkSync(content.symlinkTo, join(root, path));
    else writeFileSync(join(root, path), content);
  }
  return root;
}

export const read = (files, folder, projectFile) =>
  readHaskellProject(openDisk(folderWith(files)), folder, projectFile);

export const cabalFile = (name, rest = "library\n") => `cabal-version: 3.0\nname: ${name}\nversion: 1.0\n${rest}`;

/** One package in each of the folders, named after it. */
export const packagesIn = (...folders) =>
  Object.fromEntries(
    folders.map((folder) => {
      const name = folder.split("/").at(-1).replace(/\W/g, "");
      return [`${folder}/${name}.cabal`, cabalFile(name)];
    }),
  );

export const names = (project) => project.packages.map((pkg) => pkg.name.value);

export const values = (items) => items.map((item) => item.value);

export const faults = (project) =>
  project.diagnostics.map(
    ({ severity, code, span }) => `${severity} ${code} ${span.source.path}:${positionAt(span.source, span.start).line}`,
  );

/** The model's meaning, without what depends on how the files were saved. */
export const meaning = (project) =>
  JSON.parse(
    JSON.stringify(project, (key, value) =>
      ["span", "comment", "entries", "files", "file", "section", "field", "diagnostics"].includes(key)
        ? undefined
        : value,
    ),
  );
