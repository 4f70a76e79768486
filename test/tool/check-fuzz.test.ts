import fc from "fast-check";
import { expect, test } from "vitest";
import { checkWorkspace } from "../../src/check/check.ts";
import { renderText } from "../../src/diagnostics/render/text.ts";
import { allCodes } from "../../src/explain/codes.ts";
import { componentNames } from "../../src/explain/explain.ts";
import { planFixes } from "../../src/fix/fix.ts";
import { listOutputs } from "../../src/outputs/listing.ts";
import { readBeamLock } from "../../src/project/beam/lock.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { readSettings } from "../../src/project/settings.ts";
import { openWorkspace } from "../../src/workspace/open.ts";
import { lockSamples } from "../support/beam.ts";
import { filesRead, projectWith } from "../support/every-file.ts";
import { damaged, fuzzRuns } from "../support/fuzz.ts";
import { contentsOf, folderWith } from "../support/project.ts";
import { handWritten, lock, stanza } from "../support/rules.ts";
import { scaffolded } from "../support/wizard.ts";

const PIECES = [
  ..."{}()[]<>:;,.=\"'\\/*#%-0 \t\r\né\u00a0\u2028",
  ...["''", "${", "../", "null", "[ ]", "{ }", '""', "true", "__proto__", "constructor", "toString", "import "],
];
const codes = new Set(allCodes(componentNames()));

/** Whatever one of `paths` holds, `check` gives documented findings inside the files, and what follows it works. */
function holdsFor(files: Record<string, string>, paths: readonly string[], runs: number) {
  const root = folderWith(files);
  const change = fc.oneof(...paths.map((path) => damaged(files[path], PIECES, 3).map((text) => [path, text] as const)));
  const property = fc.property(change, (entry) => {
    const workspace = openWorkspace(openDisk(root, new Map([entry])));
    const { diagnostics } = checkWorkspace(workspace);
    for (const { code, span, message, help } of diagnostics) {
      expect(codes.has(code), code).toBe(true);
      expect(0 <= span.start && span.start <= span.end && span.end <= span.source.text.length, code).toBe(true);
      expect(`${message} ${help}`).not.toMatch(/`undefined`|\[object Object\]|native code/);
    }
    renderText(diagnostics, { colour: false });
    if (diagnostics.some(({ fix }) => fix?.kind === "edit" && fix.certain)) planFixes(workspace);
    if (workspace.adopted && diagnostics.every(({ severity }) => severity !== "error")) {
      listOutputs(workspace, workspace.systems);
    }
  });
  fc.assert(property, fuzzRuns(runs));
}

test.each(filesRead)("check survives a damaged %s", (path) => holdsFor(projectWith(path), [path], 15));

test("check survives damage to a project with every component", () => {
  const all = "beam-project,services,pre-commit,read-the-docs,containers,hydra-jobs,github-actions";
  const files = contentsOf(scaffolded("--no-git", "--python", "--with", all));
  holdsFor(
    files,
    Object.keys(files).filter((path) => /^nix\/[^/]*$|\.cabal$/.test(path)),
    100,
  );
});

test("check survives damage to a hand-written flake", () => {
  const args = "modules = [ { packages.hello.flags.fast = true; } ]; inputMap = { x = inputs.CHaP; };";
  const files = { ...handWritten({ project: `index-state: 2026-07-01T00:00:00Z\n${stanza()}`, args }), ...lock() };
  holdsFor(files, Object.keys(files), 150);
});

test.each(Object.entries(lockSamples))("each entry of a damaged %s is where its name is", (path, sample) => {
  const property = fc.property(damaged(sample, PIECES), (text) => {
    for (const { name, span } of readBeamLock({ path, text })) expect(text.slice(span.start, span.end)).toBe(name);
  });
  fc.assert(property, fuzzRuns(500));
});

test("a quote that is never closed in the settings is placed inside the file", () => {
  const text = "'folder: flake\n";
  const [problem] = readSettings(openDisk(folderWith({ ".iog-flakerc.yaml": text }))).diagnostics;
  expect(problem).toMatchObject({ code: "settings/syntax", span: { end: text.length } });
});
