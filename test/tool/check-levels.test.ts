import { describe, expect, test } from "vitest";
import { diagnose, folderWith, report } from "../support/project.ts";

const repeated = '{\n  systems = [ "x86_64-linux" "x86_64-linux" ];\n}\n';
const found = (files) =>
  report(folderWith(files))
    .diagnostics.filter(({ code }) => code !== "generated/not-yet")
    .map(({ code, severity }) => `${severity} ${code}`);
const withRules = (rules, config = repeated) =>
  found({ "nix/config.nix": config, ".iog-flakerc.json": JSON.stringify({ rules }) });

describe("levels in the settings", () => {
  test.each([
    [{}, ["warning config/repeated-system"]],
    [{ "config/repeated-system": "error" }, ["error config/repeated-system"]],
    [{ "config/repeated-system": "off" }, []],
    [{ "config/*": "off" }, []],
    [{ "config/*": "off", "config/repeated-system": "error" }, ["error config/repeated-system"]],
  ])("%j", (rules, expected) => {
    expect(withRules(rules)).toEqual(expected);
  });

  test("a file that cannot be read stays an error", () => {
    expect(withRules({ "syntax/*": "off" }, "{ a = 1 }")).toEqual(["error syntax/missing-semicolon"]);
  });

  test("a misspelt code is reported with the closest", () => {
    const files = { "nix/config.nix": "{ }", ".iog-flakerc.yaml": "rules:\n  git/untraked: off\n" };
    expect(diagnose(files)).toMatchObject([
      { code: "settings/unknown-rule", line: 2, help: expect.stringContaining("git/untracked") },
    ]);
  });
});

describe("a silencing comment", () => {
  const comment = "# iog-flake: ignore config/repeated-system";
  const config = (text) => found({ "nix/config.nix": text });

  test.each([
    ["above the line", repeated.replace("  systems", `  ${comment}\n  systems`)],
    ["on the line", repeated.replace("];", `]; ${comment}`)],
    ["above another comment", repeated.replace("  systems", `  ${comment} (on purpose)\n  # More.\n  systems`)],
    ["with CRLF", repeated.replace("  systems", `  ${comment}\n  systems`).replaceAll("\n", "\r\n")],
  ])("works %s", (_, text) => {
    expect(config(text)).toEqual([]);
  });

  test("silences only its own line and code", () => {
    expect(config(`${comment}\n${repeated}`)).toEqual([
      "warning check/unused-comment",
      "warning config/repeated-system",
    ]);
    expect(config(repeated.replace("];", `]; sytems = [ ]; ${comment}`))).toEqual(["error config/unknown-option"]);
  });

  test("speaks of a whole file from anywhere in it", () => {
    const files = { "nix/config.nix": "{ }", "nix/confg.nix": "{ }\n# iog-flake: ignore project/unused-file\n" };
    expect(found(files)).toEqual([]);
  });

  test("is reported when it names no code, or an unknown one", () => {
    expect(config("{ } # iog-flake: ignore")).toEqual(["warning check/unused-comment"]);
    expect(config("{ } # iog-flake: ignore config/repeated")).toEqual(["warning settings/unknown-rule"]);
  });
});
