import { describe, expect, test } from "vitest";
import { savedForms as FORMS, withTabs } from "../../../support/saved-forms.ts";
import { meaning, read } from "./project-on-disk.ts";
import { CABAL_FILE, CABAL_PROJECT, PACKAGE_YAML, STACK_YAML } from "./samples.ts";

const CABAL_FORMS = {
  ...FORMS,
  tabs: withTabs,
  "no-break spaces": (text) => text.replace(/^ +/gm, (spaces) => "\u00a0".repeat(spaces.length)),
  "upper case": (text) => text.replace(/^ *[a-z][a-z-]*(?=[: (])/gm, (name) => name.toUpperCase()),
};

const cabal = { "cabal.project": `-- é\n${CABAL_PROJECT}`, "shop/shop.cabal": CABAL_FILE };
const stack = { "stack.yaml": `# é\n${STACK_YAML}`, "shop/package.yaml": PACKAGE_YAML };
const yamlRefusals = { "utf-16le": "warning", "utf-16be": "warning", "latin-1": "error" };

describe.each([
  [
    "cabal.project",
    cabal,
    CABAL_FORMS,
    { "utf-16le": "error", "utf-16be": "error", bom: "warning", "latin-1": "warning" },
  ],
  ["shop/shop.cabal", cabal, CABAL_FORMS, { "utf-16le": "error", "utf-16be": "error", bom: "error", cr: "error" }],
  ["stack.yaml", stack, FORMS, yamlRefusals],
  ["shop/package.yaml", stack, FORMS, yamlRefusals],
])("%s", (path, files, forms, refusals) => {
  test.each(Object.keys(forms))("saved with %s means the same", (form) => {
    const project = read({ ...files, [path]: forms[form](files[path]) });
    expect(meaning(project)).toEqual(meaning(read(files)));
    const expected = refusals[form] ? [{ severity: refusals[form], fix: { kind: "resave", path } }] : [];
    expect(project.diagnostics).toMatchObject(expected);
  });
});
