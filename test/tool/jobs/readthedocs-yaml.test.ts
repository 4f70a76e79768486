import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readPlainYaml } from "../../../src/components/read-the-docs/hosting/plain-yaml.ts";
import { renderStarter } from "../../../src/components/starters.ts";
import { readYamlMap, type Yaml } from "../../../src/project/haskell/yaml-tree.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { folderWith, generated, report, writeFiles } from "../../support/project.ts";

const build = 'build:\n  os: ubuntu-24.04\n  tools:\n    python: "3.13"\n';
const sphinx = "sphinx:\n  configuration: docs/conf.py\n";
const good = `version: 2\n${build}${sphinx}`;

/** A repository with a flake of its own. */
const files = (yaml: string, name = ".readthedocs.yaml") => ({
  "flake.nix": "{ outputs = _: { }; }",
  "docs/conf.py": "",
  [name]: yaml,
});
const found = (dir: string) =>
  report(dir)
    .diagnostics.filter(({ file }) => file.includes("readthedocs"))
    .map(({ code, severity, line }) => `${severity} ${code.replace("read-the-docs/", "")} ${line}`);

describe("the rules for .readthedocs.yaml", () => {
  it.each([
    [`version: 2\n${sphinx}`, "error missing-key 1"],
    [`${build}${sphinx}`, "error missing-key 1"],
    [`version: 2\n${build}`, "error missing-key 1"],
    [`version: 2\n${build}sphinx:\n  builder: html\n`, "error missing-key 6"],
    [good.replace("  os: ubuntu-24.04\n", ""), "error missing-key 2"],
    [`version: 2\nbuild: { os: ubuntu-24.04 }\n${sphinx}`, "error missing-key 2"],
    [good.replace("version: 2", "version: 1"), "error bad-value 1"],
    [good.replace("24.04", "20.04"), "error bad-value 3"],
    [good.replace('"3.13"', "3.10"), "error bad-value 5"],
    [good.replace("3.13", "3.13.1"), "warning bad-value 5"],
    [`${good}formats: [ pfd ]\n`, "error bad-value 8"],
    [`${good}  builder: latex\n`, "error bad-value 8"],
    [`${good}python: 3\n`, "error bad-value 8"],
    [`${good}python:\n  version: 3.7\n`, "error unknown-key 9"],
    [`${good}format: all\n`, "error unknown-key 8"],
    [`${good}mkdocs: {}\n`, "error conflicting-keys 8"],
    [`version: 2\n${build}  commands: [ a ]\n  jobs: { pre_build: [ b ] }\n`, "error conflicting-keys 7"],
    [good.replace("docs/", "doc/"), "error missing-file 7"],
    [`${good}python:\n  install:\n  - requirements: r.txt\n`, "error missing-file 10"],
    [
      `version: 2\n${build}  jobs: { pre_build: [ make ] }\nsphinx: { configuration: made.py }\n`,
      "warning missing-file 7",
    ],
    ["version: 2\nbuild: [\n", "error bad-yaml 3"],
    ["", "error bad-yaml 1"],
  ])("report %j", (yaml, expected) => {
    expect(found(folderWith(files(yaml)))).toEqual([expected]);
  });

  it.each([
    good,
    good.replaceAll("\n", "\r\n"),
    good.replace("24.04", "28.04").replace("3.13", "3.17").replace("docs/", "./docs/"),
    good.replace('"3.13"', "!!str 3.13"),
    "version: 2\nbuild:\n  os: ubuntu-lts-latest\n  commands:\n    - make html\n",
    `version: "2"\n${build}  jobs:\n    build:\n      html: [ make ]\nformats: all\n`,
  ])("pass %j", (yaml) => {
    expect(found(folderWith(files(yaml)))).toEqual([]);
  });

  it("see an untracked conf.py, under any of the file's names", () => {
    const dir = folderWith(files(good.replace("docs/", "new/"), "readthedocs.yml"), { git: true });
    writeFiles(dir, { "new/conf.py": "" });
    expect(found(dir)).toEqual(["error git/untracked 7"]);
  });

  it("do not stop `generate`", () => {
    expect(found(generated({ "nix/config.nix": "{ }", ".readthedocs.yaml": `version: 2\n${build}` }))).toHaveLength(1);
  });
});

describe("the reader for plain YAML", () => {
  const shape = (node: Yaml | undefined): unknown => {
    if (node?.kind === "text") return [node.value, node.span.start, node.span.end];
    if (node?.kind === "list") return { items: node.items.map(shape) };
    return node && Array.from(node.members.values(), ({ key, value }) => [key.value, key.span.start, shape(value)]);
  };
  const source = (text: string) => ({ path: "a.yaml", text, encoding: "utf-8" as const });
  const byLibrary = (text: string) =>
    shape(readYamlMap({ disk: undefined, diagnostics: [], complete: true }, source(text)));

  it("takes the starter file", () => {
    const text = renderStarter("read-the-docs/readthedocs.yaml", { folder: "docs" });
    expect(shape(readPlainYaml(source(text)))).toEqual(byLibrary(text));
  });

  it("agrees with the yaml library on whatever it takes", () => {
    const line = fc
      .tuple(
        fc.constantFrom("", "", "", "  ", "  ", "    ", " "),
        fc.constantFrom("", "", "", "- ", "-  "),
        fc.constantFrom("a:", "b: ", "c:  ", "a: ", "null: ", ""),
        fc.constantFrom("", "", "x", "3.10", "a b", '"q: #"', "'s'", '""', "null", "a:b", "a - b", "[x]", "|"),
        fc.constantFrom("", "", "", " ", " # c: d", "#c"),
      )
      .map((parts) => parts.join(""));
    let taken = 0;
    fc.assert(
      fc.property(fc.array(line, { maxLength: 4 }), (lines) => {
        const text = ["top:", ...lines].join("\n");
        const plain = readPlainYaml(source(text));
        if (!plain) return;
        if (lines.length > 1) taken++;
        expect(shape(plain)).toEqual(byLibrary(text));
      }),
      fuzzRuns(20_000),
    );
    expect(taken).toBeGreaterThan(300);
  });
});
