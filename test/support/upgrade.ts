import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openDisk } from "../../src/project/open-disk.ts";
import { applyUpgrade, planUpgrade } from "../../src/upgrade/upgrade.ts";
import { contentsOf, folderWith, report, writeFiles } from "./project.ts";
import { lostText, namingIogx, pinChanges } from "./upgrade-audit.ts";

const fixtures = join(import.meta.dirname, "../fixtures/upgrade");

/** Does what `iog-flake upgrade --yes` does, in this process. `before` and `after` hold the changed files' texts. */
export function upgradeIn(dir) {
  const disk = openDisk(dir);
  const result = planUpgrade(disk);
  if (!result) throw new Error(`there is nothing to upgrade in ${dir}`);
  const before = Object.fromEntries(
    result.plan.flatMap(({ path }) => (disk.text(path) ? [[path, disk.text(path).text]] : [])),
  );
  const after = Object.fromEntries(result.plan.flatMap(({ path, text }) => (text === undefined ? [] : [[path, text]])));
  applyUpgrade(disk, result.plan);
  return { ...result, dir, before, after };
}

/** Upgrades a new folder with these files. */
export const upgraded = (files) => upgradeIn(folderWith(files));

export const fixtureNames = (generation) => readdirSync(join(fixtures, generation)).filter((name) => name !== "common");

/** The files of `test/fixtures/upgrade/<generation>/common`, with the case's `before` over them. An empty file is left out. */
export function fixtureFiles(generation, name) {
  const read = (...path) => (existsSync(join(fixtures, ...path)) ? contentsOf(join(fixtures, ...path)) : {});
  const all = { ...read(generation, "common"), ...read(generation, name, "before") };
  return Object.fromEntries(Object.entries(all).filter(([, text]) => text !== ""));
}

/**
 * One test for each case of a generation, such as "v4". Its `after` holds the files that people edit, and `upgrade.txt`
 * with the rest of the result. `UPDATE_FIXTURES=1` writes `after` anew. `vocabulary` is as for `lostText`.
 */
export function testFixtures(generation, vocabulary) {
  test.each(fixtureNames(generation))(`${generation}: %s`, (name) => {
    const result = upgraded(fixtureFiles(generation, name));
    const errors = report(result.dir).diagnostics.filter(({ severity }) => severity === "error");
    const lines = [
      ...result.removals.map((path) => `removed ${path}`),
      ...Object.keys(result.after)
        .filter((path) => path.includes("/compat/"))
        .sort()
        .map((path) => `added ${path}`),
      ...result.renamedOutputs.map(({ from, to }) => `renamed ${from} -> ${to}`),
      ...result.manual.map(({ file, line, message }) => `manual ${file}:${line}: ${message}`),
      ...errors.map(({ code, file }) => `error ${code} in ${file}`),
    ];
    const edited = Object.entries(result.after).filter(([path]) => !/^flake\.|\/(iog-flake|compat)\//.test(path));
    const actual = { ...Object.fromEntries(edited), "upgrade.txt": lines.map((line) => `${line}\n`).join("") };
    const folder = join(fixtures, generation, name, "after");
    if (process.env.UPDATE_FIXTURES) {
      rmSync(folder, { recursive: true, force: true });
      writeFiles(folder, actual);
    }
    expect(result.from).toBe(`iogx-${generation}`);
    expect(actual).toEqual(contentsOf(folder));
    expect(lostText(result, vocabulary)).toEqual([]);
    expect(pinChanges(result)).toEqual([]);
    if (result.manual.length === 0) expect(namingIogx(result.dir)).toEqual([]);
    expect(planUpgrade(openDisk(result.dir))?.plan ?? []).toEqual([]);
  });
}
