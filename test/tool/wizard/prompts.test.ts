import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { loadCatalogue } from "../../../src/wizard/catalogue.ts";
import { initQuestions, planInit } from "../../../src/wizard/init.ts";
import { Cancelled, Interview } from "../../../src/wizard/interview.ts";
import { Dialogue } from "../../../src/wizard/prompts.ts";
import { contentsOf, folderWith, workspaceOf } from "../../support/project.ts";

const DOWN = "\x1b[B";

/** Runs the real prompts on streams. `replies` has the keys for a question by its flag; any other gets Enter. */
async function interviewIn(dir, replies, flags = {}) {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const dialogue = new Dialogue("test", { input, output, colour: false });
  const asked = [];
  const prompter = {
    show: (title, lines) => dialogue.show(title, lines),
    prompt(question, fallback) {
      asked.push(question.flag);
      const answer = dialogue.prompt(question, fallback);
      if (replies[question.flag] === null) input.end();
      else input.write(replies[question.flag] ?? "\r");
      return answer;
    },
  };
  let shown = "";
  output.on("data", (text) => {
    shown += text;
  });
  const catalogue = await loadCatalogue();
  const interview = new Interview(initQuestions(catalogue), new Map(Object.entries(flags)), prompter);
  const { plan } = await planInit(workspaceOf(dir), catalogue, interview);
  const files = Object.fromEntries(plan.map(({ path, text }) => [path, text]));
  return { files, asked, shown, decisions: Object.fromEntries(interview.decisions) };
}

test("each kind of prompt reaches the plan, and the decisions hold only what was changed", async () => {
  const dir = folderWith();
  const { files, decisions } = await interviewIn(dir, { name: "greeter\r", systems: `${DOWN} \r`, envrc: "n" });
  expect(Object.keys(files)).toContain("greeter.cabal");
  expect(Object.keys(files)).not.toContain(".envrc");
  expect(files["nix/config.nix"]).toMatch(/"x86_64-linux"\s+"aarch64-darwin"/);
  expect(decisions).toEqual({
    name: "greeter",
    with: ["haskell-project", "shell", "hydra-jobs"],
    systems: ["x86_64-linux", "aarch64-darwin"],
    envrc: false,
  });
  expect(contentsOf(dir)).toEqual({});
});

test("a question that a flag answers is not asked", async () => {
  const { asked } = await interviewIn(folderWith(), {}, { name: "x", with: "config", git: false });
  expect(asked).toEqual(["description", "systems"]);
});

test("somebody's nix/shell.nix brings up the question of a folder, which refuses that one", async () => {
  const dir = folderWith({ "nix/shell.nix": "import <nixpkgs> { }" });
  const { files, shown } = await interviewIn(dir, { folder: "nix\r/env\r" });
  expect(shown).toContain("nix/shell.nix is in the way");
  expect(JSON.parse(files[".iog-flakerc.json"])).toEqual({ folder: "nix/env" });
  expect(Object.keys(files)).toContain("nix/env/shell.nix");
});

test.each([
  ["Ctrl-C", "\x03"],
  ["Ctrl-D", "\x04"],
  ["the end of input", null],
])("%s cancels", async (_, keys) => {
  for (const flag of ["name", "with", "git"]) {
    await expect(interviewIn(folderWith(), { [flag]: keys })).rejects.toThrow(Cancelled);
  }
});
