import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cabalAndMix, filesRead, projectWith } from "../support/every-file.ts";
import {
  contentsOf,
  diagnose,
  folderWith,
  generated,
  predictedNames,
  report,
  run,
  writeFiles,
} from "../support/project.ts";
import { savedForms, withTabs } from "../support/saved-forms.ts";
import { create, existingPackage, tool } from "../support/wizard.ts";

const utf16 = (finding) => ({ "utf-16le": finding, "utf-16be": finding });
const nix = {
  ...utf16("error syntax/encoding"),
  bom: "error syntax/byte-order-mark",
  "latin-1": "warning syntax/encoding",
};
const cabalProject = {
  ...utf16("error cabal/encoding"),
  bom: "warning cabal/encoding",
  "latin-1": "warning cabal/encoding",
};
const stack = { ...utf16("warning stack/encoding"), "latin-1": "error stack/encoding" };
const refused = "error files/encoding";
const beam = { ...utf16(refused), bom: refused, "latin-1": refused, cr: "warning files/line-ends" };

/** The one finding that a form adds. Any other form changes nothing. */
const findings = {
  "nix/config.nix": nix,
  "nix/shell.nix": nix,
  "nix/packages.nix": nix,
  "nix/haskell-project.nix": nix,
  "nix/beam-project.nix": nix,
  "nix/per-system-outputs.nix": { ...nix, crlf: "warning files/line-ends", cr: "warning files/line-ends" },
  "nix/name.txt": { ...utf16(refused), bom: "warning files/encoding" },
  "nix/env.json": { ...utf16(refused), "latin-1": refused },
  "nix/go.sh": {
    ...utf16(refused),
    bom: refused,
    crlf: "error shell/carriage-return",
    cr: "error shell/carriage-return",
  },
  "plan/plan.json": { ...utf16(refused), "latin-1": refused },
  "cabal.project": cabalProject,
  "more.project": cabalProject,
  "cabal.project.freeze": cabalProject,
  "cabal.project.local": cabalProject,
  "shop/shop.cabal": { ...utf16("error cabal/encoding"), bom: "error cabal/encoding", cr: "error cabal/encoding" },
  "flake.lock": { ...utf16("error lock/encoding"), "latin-1": "error lock/encoding" },
  "stack.yaml": stack,
  "shop/package.yaml": stack,
  "mix.exs": beam,
  "mix.lock": beam,
  "rebar.config": beam,
  "rebar.lock": beam,
  "src/demo.app.src": beam,
  Makefile: { ...utf16(refused), cr: "warning files/line-ends" },
};

function resultOf(files) {
  const dir = folderWith(files);
  const found = report(dir, { generated: false }).diagnostics.map(
    ({ severity, code, file }) => `${severity} ${code} ${file}`,
  );
  return { found: found.sort(), outputs: predictedNames(dir) };
}

describe.each(filesRead)("%s", (path) => {
  const files = projectWith(path);
  // YAML forbids tabs.
  const forms = path.endsWith(".yaml") ? savedForms : { ...savedForms, tabs: withTabs };

  test("gives the same result in each saved form, or names the cause", () => {
    const clean = resultOf(files);
    expect(clean.found.filter((finding) => finding.startsWith("error"))).toEqual([]);
    for (const [form, save] of Object.entries(forms)) {
      const added = findings[path]?.[form];
      const found = added ? [...clean.found, `${added} ${path}`].sort() : clean.found;
      expect(resultOf({ ...files, [path]: save(files[path]) }), form).toEqual({ ...clean, found });
    }
  });
});

test("an Erlang file may say that it is in Latin-1", () => {
  const config = savedForms["latin-1"]("%% coding: latin-1\n% é\n");
  expect(diagnose({ "nix/beam-project.nix": '{ name = "a"; }', "rebar.config": config })).toEqual([]);
});

test("a CR that is written as an escape is meant", () => {
  expect(diagnose({ "nix/shell.nix": "{\r\n  welcomeMessage = ''a''\\rb'';\r\n}\r\n" })).toEqual([]);
});

test("JSON that Nix would refuse is named", () => {
  const found = diagnose({
    "nix/shell.nix": "{ lib }: { env = lib.importJSON ./a.json; }",
    "nix/a.json": '{"a":"b",}',
  });
  expect(found).toMatchObject([{ code: "eval/invalid-json", message: "`nix/a.json` is not valid JSON" }]);
});

test("--fix changes line ends only where they do harm, and never guesses a code page", () => {
  const { crlf, bom } = savedForms;
  const dir = generated(cabalAndMix);
  const clean = contentsOf(dir);
  const harmless = ["nix/config.nix", "mix.exs", "flake.lock", "shop/shop.cabal", "cabal.project.freeze"];
  const harmful = ["nix/per-system-outputs.nix", "nix/go.sh"];
  for (const path of [...harmless, ...harmful]) writeFiles(dir, { [path]: savedForms["utf-16le"](crlf(clean[path])) });
  writeFiles(dir, { "nix/shell.nix": bom(crlf(clean["nix/shell.nix"])) });
  expect(run(["check", "--fix", dir]).status).toBe(0);
  const kept = [...harmless, "nix/shell.nix"].map((path) => [path, crlf(clean[path])]);
  expect(contentsOf(dir)).toEqual({ ...clean, ...Object.fromEntries(kept) });

  const script = savedForms["latin-1"](crlf(clean["nix/go.sh"]));
  writeFiles(dir, { "nix/go.sh": script });
  expect(run(["check", "--fix", dir]).status).toBe(1);
  expect(readFileSync(join(dir, "nix/go.sh"))).toEqual(script);
});

test("a checkout with CRLF line ends is not an edit, and its workflow may stay so", () => {
  const dir = generated({ "nix/shell.nix": "{ }\n", "nix/github-actions.nix": "{ }\n" });
  const clean = contentsOf(dir);
  const saved = Object.fromEntries(Object.entries(clean).map(([path, text]) => [path, savedForms.crlf(text)]));
  writeFiles(dir, saved);
  expect(report(dir).diagnostics).toMatchObject([{ code: "generated/resaved" }]);
  expect(run(["generate", dir]).status).toBe(0);
  const kept = Object.entries(saved).filter(([path]) => /^nix\/[^/]*$|\.yml$/.test(path));
  expect(contentsOf(dir)).toEqual({ ...clean, ...Object.fromEntries(kept) });
  expect(report(dir).diagnostics).toEqual([]);
});

test.each(Object.keys(savedForms))("the wizard finds the same in files saved with %s, and loses no byte", (form) => {
  const read = {
    "docs/conf.py": '# é\nextensions = [\n  "myst_parser",\n]\n',
    "compose.yaml": "# é\nx:\n  image: redis\n",
  };
  const edited = { ".gitignore": "# é\nmine\n", ".envrc": "# é\nexport A=1\n" };
  const saved = Object.entries({ ...read, ...edited }).map(
    ([path, text]) => [path, Buffer.from(savedForms[form](text))] as const,
  );
  const dir = folderWith({ ...existingPackage, ...Object.fromEntries(saved) });
  expect(create(dir, ["--yes", "--no-git", "--with", "services,read-the-docs"]).status).toBe(0);
  const after = contentsOf(dir);
  expect(after["nix/read-the-docs.nix"]).toContain("myst-parser");
  expect(after["nix/services.nix"]).toContain("redis");
  for (const [path, bytes] of saved) expect(readFileSync(join(dir, path)).subarray(0, bytes.length)).toEqual(bytes);
  if (form === "crlf") expect(after[".gitignore"]).toMatch(/^(.*\r\n){4,}$/);
});

test("remove does not set a file aside in a code page that it has guessed", () => {
  const text = savedForms["latin-1"]("# é\n{ }\n");
  const dir = generated({ "nix/shell.nix": text });
  expect(tool(dir, "remove", "shell", "--yes")).toMatchObject({ status: 1, stderr: expect.stringContaining("UTF-8") });
  expect(readFileSync(join(dir, "nix/shell.nix"))).toEqual(text);
});
