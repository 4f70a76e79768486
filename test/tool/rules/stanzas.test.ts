import { describe, expect, test } from "vitest";
import { planFixes } from "../../../src/fix/fix.ts";
import { diagnose, folderWith, workspaceOf } from "../../support/project.ts";
import {
  ADDRESS,
  adopted,
  COMMIT,
  cabalFile,
  HASH,
  handWritten,
  lock,
  mistake,
  stanza,
  summaries,
  usualInputs,
} from "../../support/rules.ts";

const hashLine = `  --sha256: ${HASH}\n`;
const indented = (text) => text.replace(/^(?=.)/gm, "  ");
const chap = (url = "https://chap.intersectmbo.org/") => `repository chap\n  url: ${url}\n  secure: True\n`;

describe.each([
  ["a hand-written flake", (project, args = "") => handWritten({ project, args })],
  ["a generated flake", (project, options = "") => adopted({ project, options })],
])("with %s", (_, flake) => {
  const sound = flake(stanza());
  const misread = "error haskell-nix/misread-stanza";
  const changed = (from, to) => flake(stanza().replace(from, to));

  mistake(
    "a blank line in a stanza",
    misread,
    flake(stanza(`${hashLine}\n  subdir: a\n`)),
    flake(stanza(`${hashLine}  subdir: a\n\n`)),
  );
  mistake("a comment at the margin", misread, changed("  tag", "-- why\n  tag"), changed("  tag", "  -- why\n  tag"));
  mistake("a comment with two pairs of dashes", misread, changed("  tag", "  -- a -- b\n  tag"), sound);
  mistake("a capital letter", misread, changed("type", "Type"), sound);
  mistake(
    "a field given twice",
    misread,
    changed("  tag", "  tag: v1\n  tag"),
    flake(stanza(`  subdir: a\n  subdir: b\n    c\n${hashLine}`)),
  );
  mistake("a value on the next line", "warning haskell-nix/misread-stanza", changed("location: ", "location:\n    "));
  test("tabs", () => {
    expect(summaries(diagnose(flake(stanza("").replaceAll("  ", "\t"))))).toEqual([misread]);
  });
  mistake("a space after the header", "error haskell-nix/unseen-stanza", changed("package\n", "package \n"), sound);
  mistake(
    "a repository inside a condition",
    "warning haskell-nix/unseen-stanza",
    flake(`if os(linux)\n${indented(chap())}`),
    flake(`if arch(wasm32)\n${indented(chap())}`),
    flake(`if os(linux)\n${indented(stanza())}`),
  );
  mistake("another version control system", "error haskell-nix/not-git", changed("type: git", "type: darcs"), sound);
  mistake("a branch", "error haskell-nix/incomplete-stanza", changed(`tag: ${COMMIT}`, "branch: main"), sound);
  mistake(
    "a tag with no hash",
    "error haskell-nix/unpinned-dependency",
    flake(stanza("", "v1")),
    flake(stanza(hashLine, "v1")),
  );
  mistake(
    "a commit with no hash",
    "warning haskell-nix/missing-hash",
    flake(stanza("")),
    flake(stanza("").replace(ADDRESS, "git@example.org:private")),
    flake(stanza(""), `sha256map."${ADDRESS}"."${COMMIT}" = "${HASH}";`),
    flake(stanza(""), `inputMap."${ADDRESS}/${COMMIT}" = inputs.hackage;`),
    flake(stanza(""), "sha256map = inputs.hackage.hashes;"),
  );
  test("a map that was left behind", () => {
    const found = diagnose(flake(stanza(""), `sha256map."${ADDRESS}".v0 = "${HASH}";`));
    expect(summaries(found).sort()).toEqual(["error haskell-nix/missing-map-entry", "warning haskell-nix/unused-hash"]);
  });
  mistake(
    "a hash that nothing uses",
    "warning haskell-nix/unused-hash",
    flake("", `sha256map."${ADDRESS}".v0 = "${HASH}";`),
  );
  mistake(
    "an input at another commit",
    "error haskell-nix/input-revision",
    { ...flake(stanza(""), `inputMap."${ADDRESS}" = inputs.hackage;`), ...lock() },
    { ...flake(stanza("", "hackage.nix-rev"), `inputMap."${ADDRESS}" = inputs.hackage;`), ...lock() },
  );
  mistake(
    "a hash that is none",
    "error haskell-nix/invalid-hash",
    flake(stanza("  --sha256: TODO\n")),
    flake(stanza(`  --sha256: ${"0a".repeat(26)}\n`)),
    flake(stanza(`  --sha256: ${HASH.slice(7)}\n`)),
  );
  mistake(
    "two hashes",
    "error haskell-nix/misplaced-hash",
    flake(stanza(hashLine + hashLine)),
    flake(stanza(`  -- sha256: old\n${hashLine}`)),
  );
  mistake(
    "a repository that no input stands for",
    "error haskell-nix/unmapped-repository",
    flake(chap("https://example.org/"), 'inputMap."https://example.org" = inputs.hackage;'),
    flake(chap("https://example.org/"), 'inputMap."https://example.org/" = inputs.hackage;'),
    flake(chap("https://example.org/") + hashLine),
    flake(chap("file:/srv/packages")),
  );
  mistake("an import from the web", "error haskell-nix/import", flake("import: https://example.org/cabal.config\n"));

  test("a stanza in cabalProjectLocal is reported in the Nix file", () => {
    const files = flake("", `cabalProjectLocal = ''\n${indented(stanza("", "v1"))}'';`);
    const [found, ...more] = diagnose(files);
    expect([found.code, more]).toEqual(["haskell-nix/unpinned-dependency", []]);
    expect(files[found.file].split("\n")[found.line - 1].slice(found.column - 1)).toBe("v1");
  });
});

mistake("a git dependency inside a condition, for a haskell.nix of 2023", "warning haskell-nix/unseen-stanza", {
  ...handWritten({ project: `if os(linux)\n${indented(stanza())}` }),
  ...lock({ haskellNix: "2023-12-01" }),
});

describe("a misplaced hash", () => {
  const fixed = (project) => planFixes(workspaceOf(folderWith(handWritten({ project })))).plan.map(({ text }) => text);

  test.each([
    ["a space after the dashes", `  -- sha256: ${HASH}\n`, "warning", hashLine],
    ["at the margin", `--sha256: ${HASH}\n`, "warning", hashLine],
    ["after a blank line", `\n${hashLine}`, "warning", `${hashLine}\n`],
    ["indented too far", `  subdir: a\n  ${hashLine}`, "warning", `  subdir: a\n${hashLine}`],
    ["with a remark", `  --sha256: ${HASH} -- for v2\n`, "error", `  -- for v2\n${hashLine}`],
  ])("%s is moved", (_, written, severity, mended) => {
    const project = stanza(written);
    expect(summaries(diagnose(handWritten({ project })))).toEqual([`${severity} haskell-nix/misplaced-hash`]);
    expect(fixed(project)).toEqual([`packages: .\n\n${stanza(mended)}`]);
    expect(diagnose(handWritten({ project: stanza(mended) }))).toEqual([]);
  });

  test("that hides a field or spoils the tag is one error, and is moved", () => {
    for (const [written, mended] of [
      [`--sha256: ${HASH}\n  subdir: a\n`, `  subdir: a\n${hashLine}`],
      [`  ${hashLine}`, hashLine],
    ]) {
      expect(summaries(diagnose(handWritten({ project: stanza(written) })))).toEqual([
        "error haskell-nix/misplaced-hash",
      ]);
      expect(fixed(stanza(written))).toEqual([`packages: .\n\n${stanza(mended)}`]);
    }
  });

  test("keeps CRLF line ends", () => {
    const crlf = (text) => text.replaceAll("\n", "\r\n");
    expect(fixed(crlf(stanza(`--sha256: ${HASH}\n`)))).toEqual([`packages: .\n\n${crlf(stanza())}`]);
  });

  test("is left where it may be meant for the next stanza", () => {
    expect(fixed(stanza(`\n--sha256: ${HASH}\n`) + stanza(""))).toEqual([]);
  });
});

describe("what a generated flake sees to", () => {
  const crlf = { "cabal.project": `packages: .\n${stanza()}`.replaceAll("\n", "\r\n") };
  const before = lock({ haskellNix: "2026-07-01" });
  mistake(
    "CRLF line ends",
    "error haskell-nix/line-ends",
    { ...handWritten(), ...crlf, ...before },
    { ...handWritten(), ...crlf, ...lock() },
    { ...handWritten(), "cabal.project": "packages: .\r\n", ...before },
    { ...adopted(), ...crlf, ...before },
  );

  const imported = (name) => ({ "cabal.project": `packages: .\nimport: ${name}\n`, [name]: "tests: True\n" });
  mistake(
    "a local import",
    "error haskell-nix/import",
    { ...handWritten(), ...imported("more.project") },
    { ...handWritten(), ...imported("sub/more.cabal") },
    { ...adopted(), ...imported("more.project") },
  );

  const freeze = { "cabal.project.freeze": "constraints: any.text ==2.1\n" };
  mistake(
    "a freeze file",
    "warning haskell-nix/unread-file",
    { ...handWritten(), ...freeze },
    { ...handWritten(), ...freeze, ...lock({ haskellNix: "2026-05-01" }) },
    { ...handWritten({ args: "cabalProjectFreeze = builtins.readFile ./cabal.project.freeze;" }), ...freeze },
    { ...adopted(), ...freeze },
  );

  const old = "https://input-output-hk.github.io/cardano-haskell-packages";
  test("CHaP's two addresses", () => {
    const args = 'inputMap."https://chap.intersectmbo.org/" = inputs.CHaP;';
    expect(diagnose(handWritten({ project: chap(old), args }))).toMatchObject([
      { code: "haskell-nix/unmapped-repository", help: expect.stringContaining("chap.intersectmbo.org") },
    ]);
    expect(diagnose(adopted({ project: chap() }))).toMatchObject([{ help: expect.stringContaining("cardano = true") }]);
    for (const project of [chap(), chap(old)])
      expect(diagnose(adopted({ project, options: "cardano = true;" }))).toEqual([]);
  });
});

describe("a Stack project", () => {
  const stack = (commit, more = "", args = "") => ({
    ...handWritten({ call: "stackProject'", args }),
    "stack.yaml": `resolver: lts-22.44\nextra-deps:\n  - git: ${ADDRESS}\n    commit: ${commit}\n${more}`,
  });
  const hash = `    # nix-sha256: ${HASH}\n`;
  mistake("a short commit id", "error haskell-nix/unpinned-dependency", stack("abc1234"), stack("abc1234", hash));
  mistake(
    "no hash",
    "warning haskell-nix/missing-hash",
    stack(COMMIT),
    stack(COMMIT, "", `sha256map."${ADDRESS}"."${COMMIT}" = "${HASH}";`),
  );
  mistake("a .cabal file of another name", "error cabal/file-name", {
    ...stack(COMMIT, hash),
    "hello.cabal": cabalFile(undefined, "other"),
  });
});

describe("finding the project of a hand-written flake", () => {
  const project = stanza("", "v1");
  const found = (options, more = {}) => summaries(diagnose({ ...handWritten({ project, ...options }), ...more }));

  test.each([
    "src = inputs.self;",
    "src = root;",
    'src = pkgs.haskell-nix.haskellLib.cleanGit { name = "hello"; src = ./.; };',
    "src = lib.cleanSource ./.;",
  ])("%s", (args) => {
    expect(found({ args, bindings: "root = ./.;" })).toEqual(["error haskell-nix/unpinned-dependency"]);
  });

  test("in an imported file, with a project file of another name", () => {
    const files = {
      "flake.nix": `{ inputs = {${usualInputs}}; outputs = inputs: import ./nix { inherit inputs; }; }`,
      "nix/default.nix": `{ inputs, pkgs ? inputs.nixpkgs }: with pkgs; haskell-nix.project' [ { src = ../.; } { projectFileName = "ci.project"; } ]`,
      "ci.project": `packages: .\n${project}`,
    };
    expect(found({ project: "" }, files)).toEqual(["error haskell-nix/unpinned-dependency"]);
  });

  test.each([
    ["the source is another's", { args: "src = inputs.hackage;" }],
    ["the project text is given in Nix", { args: 'cabalProject = "packages: .";' }],
    [
      "a later module may give the hash",
      { bindings: "other = project.appendModule { sha256map = inputs.hackage.hashes; };" },
    ],
    ["a module is in another flake", { args: "imports = [ inputs.hackage.module ];" }],
  ])("nothing is said when %s", (_, options) => {
    expect(found(options)).toEqual([]);
  });

  test("with haskell.nix but no call of it in sight, the project beside the flake gets warnings only", () => {
    expect(found({ call: "wrapper", project: stanza().replace("type", "Type") })).toEqual([
      "warning haskell-nix/misread-stanza",
    ]);
    expect(found({ call: "wrapper", project: chap() })).toEqual([]);
  });

  test("nothing is said for the nixpkgs backend", () => {
    const codes = diagnose(adopted({ project: project + chap(), options: 'backend = "nixpkgs";' })).map(
      ({ code }) => code,
    );
    expect(codes.filter((code) => code.startsWith("haskell-nix/"))).toEqual([]);
  });
});
