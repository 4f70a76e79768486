import { expect, test } from "vitest";
import { scaffold } from "../../../src/components/beam-project/scaffold.ts";
import { applicationName } from "../../../src/components/beam-project/starter.ts";
import { readBeamLock } from "../../../src/project/beam/lock.ts";
import { openDisk } from "../../../src/project/open-disk.ts";
import { erlangLibrary, lockSamples, withBeam } from "../../support/beam.ts";
import {
  diagnose,
  folderWith,
  generateIn,
  git,
  predictedNames,
  report,
  run,
  writeFiles,
} from "../../support/project.ts";

const mix = (deps = "") => ({ "mix.exs": `def project, do: [app: :demo, version: "1.0.0", deps: [${deps}]]` });
const rebar = (config: string) => ({ ...erlangLibrary("demo", "ok"), "rebar.config": config });
const erlangMk = (more = "") => ({ "erlang.mk": "", Makefile: `PROJECT = demo\n${more}\ninclude erlang.mk\n` });
const set = (settings: string) => ({ "nix/beam-project.nix": `{ pkgs, ... }: { ${settings} }` });
const hash = `deps.hash = "sha256-${"A".repeat(43)}=";`;
const lockLine = (name: string) => lockSamples["mix.lock"].split("\n").find((line) => line.includes(`"${name}"`));
const haskell = {
  "nix/haskell-project.nix": "{ }",
  "cabal.project": "packages: .\nindex-state: 2026-01-01T00:00:00Z\n",
  "demo.cabal": "cabal-version: 2.4\nname: demo\nversion: 1\nexecutable demo\n  main-is: Main.hs\n",
  "Main.hs": "",
};
const codes = (files: Record<string, string>) =>
  diagnose({ ...set(""), ...files })
    .map(({ code }) => code)
    .filter((code) => !code.startsWith("haskell-project/"));

test.each([
  ["no-project", { "web/mix.exs": mix()["mix.exs"] }, set("src = ../web;")],
  ["no-project", { ...mix(), ...set('buildTool = "rebar3";') }, set('buildTool = "mix";')],
  ["missing-name", { "mix.exs": '# app: :commented\n[apps_path: "apps"]' }, set('name = "all";')],
  ["conflicting-options", { ...mix(), ...set("release = true; escript = true;") }, set("escript = true;")],
  [
    "conflicting-options",
    { ...mix(), ...set("nixosModule = true;") },
    set('nixosModule.enable = true; release.name = "a";'),
  ],
  ["conflicting-options", { ...mix(), ...set("tests.withServices = true;") }, { "nix/services.nix": "{ }" }],
  ["invalid-version", { ...mix(), ...set('erlang = "27";') }, set('erlang = 27; elixir = "1.18";')],
  ["no-release", { ...rebar(""), ...set("release = true;") }, rebar('{relx, [{release, {demo, "1"}, [demo]}]}.')],
  ["no-release", { ...erlangMk(), ...set("release = true;") }, { "relx.config": "" }],
  ["name-clash", { ...mix(), ...haskell }, set('name = "gateway";')],
  ["name-clash", { ...mix(), ...haskell, ...set('name = "a"; default = true;') }, set('name = "a";')],
  ["unlocked-dependency", mix('{:json, "~> 1.4"}'), { "mix.lock": `%{${lockLine("json")}}` }],
  [
    "unlocked-dependency",
    mix('{:icons, github: "a/b"}'),
    mix('{:icons, path: "../b"}, {:a, "~> 1.0", in_umbrella: true}'),
  ],
  ["unlocked-dependency", rebar("{deps, [cowboy]}."), rebar("%{deps, [cowboy]}.\n{deps, []}.")],
  ["unlocked-dependency", rebar("{profiles, [{test, [{deps, [meck]}]}]}."), set(hash)],
  ["unlocked-dependency", rebar("{plugins, [pc]}."), rebar("{project_plugins, [erlfmt]}.")],
  ["unlocked-dependency", erlangMk("DEPS = cowboy"), erlangMk("LOCAL_DEPS = crypto")],
  ["unfetchable-dependency", { ...mix(), "mix.lock": `%{${lockLine("old")}}` }, set("deps.sources.old = pkgs.hello;")],
  ["lock-conflict", { ...mix(), "mix.lock": "%{\n<<<<<<< HEAD\n}" }, { "mix.lock": "%{}" }],
  ["empty-hash", { ...mix(), ...set('deps.hash = "";') }, set(hash)],
])("%s, case %#", (code, faulty, mended) => {
  expect(codes(faulty)).toEqual([`beam-project/${code}`]);
  expect(codes({ ...faulty, ...mended })).toEqual([]);
});

test.each(["src = pkgs.foo;", "buildTool = pkgs.foo; nixosModule = true; release = pkgs.bar;"])(
  "what takes Nix to know passes: %s",
  (settings) => expect(codes(set(settings))).toEqual([]),
);

test("a lock file that git does not track is an error", () => {
  const dir = folderWith({ ...mix(), ...set("") }, { git: true });
  writeFiles(dir, { "mix.lock": `%{${lockLine("json")}}` });
  expect(report(dir, { generated: false }).diagnostics).toMatchObject([{ code: "git/untracked", file: "mix.lock" }]);
});

test("the lock readers say which entries Nix cannot fetch", () => {
  const read = (path: string) =>
    Object.fromEntries(
      readBeamLock({ path, text: lockSamples[path] }).map(({ name, obstacle }) => [name, obstacle ?? ""]),
    );
  expect(read("mix.lock")).toEqual({
    icons: "",
    json: "",
    old: "has no checksum",
    secret: "is in the repository hexpm:acme",
  });
  expect(read("rebar.lock")).toEqual({ json: "", mercurial: "comes from hg", old: "has no checksum", part: "" });
});

test.each([
  [mix(), true, "demo for mix, in mix.exs"],
  [{ ...rebar(""), ...erlangMk() }, true, "demo for erlang.mk, in erlang.mk"],
  [{ "web/src/demo.app.src": "" }, true, "demo for rebar3, in web/src/demo.app.src"],
  [{ "samples/one/mix.exs": "" }, false, "a project for mix, in samples/one/mix.exs"],
  [{ "deps/one/mix.exs": "", Makefile: "" }, false, undefined],
])("detection, case %#", (files, suggested, finding) => {
  const found = scaffold.detect(openDisk(folderWith(files)));
  expect([found.suggested, found.findings?.[0]]).toEqual([suggested, finding]);
});

test("an existing project gets settings that fit it, and no starter files", async () => {
  const existing = { ...erlangMk("DEPS = cowboy"), "relx.config": "" };
  const files = await withBeam({}, existing);
  expect(Object.keys(files)).toEqual([...Object.keys(existing), "nix/beam-project.nix"]);
  expect(files["nix/beam-project.nix"]).toContain('{\n  deps.hash = "";\n  release = true;\n}');
});

test("beside Haskell a starter gets its own folder and name, and leaves `default` alone", async () => {
  const files = await withBeam({}, haskell, { chosen: ["haskell-project"] });
  expect(codes(files)).toEqual([]);
  expect(files["beam/mix.exs"]).toContain("app: :demo_beam");
  expect(predictedNames(folderWith(files))).toEqual(
    expect.arrayContaining(["apps.demo_beam", "checks.demo_beam-test"]),
  );
  expect(codes(await withBeam({}, { ...haskell, ...mix() }, { chosen: ["haskell-project"] }))).toEqual([]);
});

test.each(["mix", "rebar3"].flatMap((tool) => ["release", "escript", "library"].map((kind) => [tool, kind])))(
  "the wizard knows its own %s %s again",
  async (tool, kind) => {
    const files = await withBeam({ "build-tool": tool, "beam-kind": kind });
    expect(await withBeam({}, files)).toEqual(files);
  },
);

test("git ignores a starter's build folders, and no others of those names", () => {
  const dir = folderWith({ ...haskell, "deps/vendored.hs": "" }, { git: true });
  generateIn(dir);
  expect(run(["add", "beam-project", "--yes", "--beam-src", "web [1]"], { cwd: dir }).status).toBe(0);
  const paths = ["deps/new.hs", "web [1]/deps/a", "web [1]/_build/a"];
  expect(git(dir, "check-ignore", ...paths)).toBe("web [1]/deps/a\nweb [1]/_build/a\n");
});

test.each([
  ["My Café", "my_cafe"],
  ["2048", "app_2048"],
  ["end", "end_app"],
  ["Logger", "logger_app"],
  ["日本", "app"],
])("the project %s is the application %s", (name, expected) => expect(applicationName(name)).toBe(expected));
