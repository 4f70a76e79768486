import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { registry } from "../../src/components/registry.ts";
import { installedPath } from "../../src/installation.ts";
import { parseNix } from "../../src/nix/parse.ts";
import { folderWith, report, run, writeFiles } from "../support/project.ts";

const pages = ["README.md", ...readdirSync(installedPath("docs"), { recursive: true }).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md"))
  .map((page) => ({ page, text: readFileSync(installedPath(page), "utf8") }));

const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms"))].map(([, block]) => block);

/** An example names its file in its first line. */
const examples = pages.flatMap(({ page, text }) =>
  blocksOf(text, "nix").map((block) => ({ page, block, path: /^# (\S+\.nix)\b/.exec(block)?.[1] })),
);
const isComponent = (path) => registry.some(({ name }) => path === `nix/${name}.nix`);

/** The packages and files that the examples speak of. */
const cabalFile = (name, rest = "") =>
  `cabal-version: 3.0\nname: ${name}\nversion: 0.1\nlibrary\n  build-depends: base, aeson, optparse-applicative\n${rest}`;
const project = {
  "cabal.project": "packages: ledger ledger-posix\n",
  "ledger/ledger.cabal": cabalFile("ledger", "executable hello\ntest-suite spec\nbenchmark speed\n"),
  "ledger-posix/ledger-posix.cabal": cabalFile("ledger-posix"),
  "completions/hello.bash": "complete -W --help hello\n",
  "nix/haskell-project.nix": "{ }",
  "nix/tools.nix": "{ pkgs }: [ pkgs.jq ]",
};

function projectFor(path) {
  const component = basename(path, ".nix");
  const dir = folderWith(component === "beam-project" ? {} : project);
  if (component === "beam-project") expect(run(["init", "--with", component, "--yes", dir]).status).toBe(0);
  if (component === "read-the-docs") expect(run(["add", component, "--yes", dir]).status).toBe(0);
  return dir;
}

describe.each(examples.map((one, index) => ({ ...one, index })))(
  "example $index, in $page",
  ({ page, block, path }) => {
    if (isComponent(path)) {
      test("passes check", () => {
        const dir = projectFor(path);
        const fragments = examples.filter((one) => one.page === page && one.path?.startsWith("nix/shell/"));
        writeFiles(dir, { ...Object.fromEntries(fragments.map((one) => [one.path, one.block])), [path]: block });
        expect(report(dir, { generated: false }).diagnostics).toEqual([]);
      });
    } else {
      test("names its file, and is valid Nix", () => {
        expect(path).toBeDefined();
        expect(parseNix({ path, text: block }).diagnostics).toEqual([]);
      });
    }
  },
);

test("every link leads to a file, and to a heading in it", () => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap(({ page, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = installedPath(file ? join(dirname(page), file) : page);
      const isSound = existsSync(target) && (!anchor || anchorsOf(readFileSync(target, "utf8")).includes(anchor));
      return isSound ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test("the README's diagnostic is what check prints", () => {
  const dir = join(folderWith(), "hello");
  run(["init", "--yes", dir]);
  const shell = readFileSync(join(dir, "nix/shell.nix"), "utf8");
  writeFiles(dir, { "nix/shell.nix": shell.replace("{\n", '{\n  packges = [ "jq" ];\n') });
  expect(pages[0].text).toContain(`$ iog-flake check\n${run(["check", dir]).stdout}`);
});

test("the tutorial's steps work in order", () => {
  const { text } = pages.find(({ page }) => page === "docs/tutorial.md");
  let dir = folderWith();
  let commands = 0;
  for (const [, language, block] of text.matchAll(/^```(sh|nix)\n(.*?)^```$/gms)) {
    if (language === "nix") writeFiles(dir, { [/^# (\S+)/.exec(block)[1]]: block });
    for (const line of language === "sh" ? block.split("\n") : []) {
      const [program, ...args] = line.replace(/ +#.*/, "").split(" ");
      if (program === "cd") dir = join(dir, args[0]);
      if (!program.endsWith("iog-flake") || args[0] === "doctor") continue;
      const { status, stdout, stderr } = run(args, { program, cwd: dir });
      expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
      commands++;
    }
  }
  expect(commands).toBeGreaterThan(5);
  expect(report(dir).diagnostics).toEqual([]);
});
