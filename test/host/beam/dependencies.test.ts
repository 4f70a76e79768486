import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installedPath } from "../../../src/installation.ts";
import { erlangLibrary, lockSamples, withBeam } from "../../support/beam.ts";
import { hostBuild, hostEvaluate, hostNix, hostSystem, standIn } from "../../support/host.ts";
import { nixJson } from "../../support/nix.ts";
import { folderWith, generated, git, report, writeFiles } from "../../support/project.ts";
import { succeeded } from "../../support/services.ts";

function repository(files: Record<string, string>) {
  const dir = folderWith(files, { git: true });
  git(dir, "commit", "--quiet", "--message", "Start");
  return { url: `file://${dir}`, rev: git(dir, "rev-parse", "HEAD").trim() };
}

/** A folder laid out as a Hex repository, with one package. */
function hexMirror(file: string, files: Record<string, string>) {
  const mirror = folderWith({ VERSION: "3", "metadata.config": "", "tarballs/.keep": "" });
  execFileSync("tar", ["-czf", join(mirror, "contents.tar.gz"), "-C", folderWith(files), "."]);
  execFileSync("tar", ["-cf", `tarballs/${file}`, "VERSION", "metadata.config", "contents.tar.gz"], { cwd: mirror });
  const checksum = createHash("sha256")
    .update(readFileSync(join(mirror, "tarballs", file)))
    .digest("hex");
  return { url: `file://${mirror}`, checksum };
}

/** Does what a user does with `deps.hash`: builds with an empty one, and writes in what Nix reports. */
function learnHash(dir: string, more: string) {
  const settings = (hash: string) => ({ "nix/beam-project.nix": `{ ${more} deps.hash = "${hash}"; }` });
  writeFiles(dir, settings(""));
  const { stderr } = hostNix(dir, ["build", "--no-link"]);
  expect(stderr).toMatch(/got: +sha256-/);
  writeFiles(dir, settings(/got: +(\S+)/.exec(stderr)[1]));
}

const run = (dir: string) => succeeded(hostNix(dir, ["run", "--print-build-logs"]));

test("Mix gets git dependencies, its own and rebar3's, from mix.lock or from one hash", async () => {
  const inner = repository(erlangLibrary("inner", '"deep"'));
  const outer = repository({
    "mix.exs": `defmodule Outer.MixProject do
      use Mix.Project
      def project, do: [app: :outer, version: "1.0.0", deps: [{:inner, git: "${inner.url}"}]]
    end`,
    "lib/outer.ex": "defmodule Outer, do: def word, do: :inner.word()",
  });
  const files = await withBeam({ "beam-kind": "escript" });
  const dir = generated({
    ...files,
    "mix.exs": files["mix.exs"].replace("deps: []", `deps: [{:outer, git: "${outer.url}"}]`),
    "lib/demo.ex": files["lib/demo.ex"].replace('"world"', "Outer.word()"),
    "mix.lock": `%{
  "inner": {:git, "${inner.url}", "${inner.rev}", []},
  "outer": {:git, "${outer.url}", "${outer.rev}", []},
}`,
  });
  expect(report(dir).diagnostics).toEqual([]);
  expect(run(dir)).toBe("Hello, deep!");
  // `mix test` compares each dependency with the lock.
  hostBuild(dir, `.#checks.${hostSystem}.demo-test`);
  learnHash(dir, "escript = true;");
  expect(run(dir)).toBe("Hello, deep!");
});

test("rebar3 gets Hex and git dependencies from rebar.lock, a source of your own, or one hash", async () => {
  const hex = hexMirror("inner_package-1.0.0.tar", erlangLibrary("inner", '"hex"'));
  const outer = repository(erlangLibrary("outer", '"git"'));
  const files = await withBeam({ "build-tool": "rebar3", "beam-kind": "escript" });
  const gitDependency = `{outer, {git, "${outer.url}", {ref, "${outer.rev}"}}}`;
  const gitLock = `{<<"outer">>,\n  {git,"${outer.url}",\n       {ref,"${outer.rev}"}},\n  0}`;
  const using = (deps: string, applications: string, word: string) => ({
    "rebar.config": files["rebar.config"].replace("{deps, []}", `{deps, [${deps}]}`),
    "src/demo.app.src": files["src/demo.app.src"].replace("stdlib", `stdlib, ${applications}`),
    "src/demo.erl": files["src/demo.erl"].replace('"world"', word),
  });
  const dir = generated({
    ...files,
    ...using(`{inner, {pkg, inner_package}}, ${gitDependency}`, "inner, outer", "inner:word() ++ outer:word()"),
    "nix/beam-project.nix": `{ escript = true; deps.hexMirror = "${hex.url}"; }`,
    "rebar.lock": `{"1.2.0",\n[{<<"inner">>,{pkg,<<"inner_package">>,<<"1.0.0">>},0},\n ${gitLock}]}.
[\n{pkg_hash,[\n {<<"inner">>, <<"${"A".repeat(64)}">>}]},\n{pkg_hash_ext,[\n {<<"inner">>, <<"${hex.checksum.toUpperCase()}">>}]}\n].`,
  });
  expect(report(dir).diagnostics).toEqual([]);
  expect(run(dir)).toBe("Hello, hexgit!");

  const own = Object.entries(erlangLibrary("inner", '"own"')).map(([path, text]) => [`vendor/${path}`, text]);
  writeFiles(dir, {
    ...Object.fromEntries(own),
    "nix/beam-project.nix": "{ escript = true; deps.sources.inner = ../vendor; }",
  });
  expect(run(dir)).toBe("Hello, owngit!");

  writeFiles(dir, { ...using(gitDependency, "outer", "outer:word()"), "rebar.lock": `[${gitLock}].` });
  learnHash(dir, "escript = true;");
  expect(run(dir)).toBe("Hello, git!");
});

test("a rebar3 plugin comes with the hash, which is checked again when the plugins change", async () => {
  const plugin = repository({
    ...erlangLibrary("stamp", "ok"),
    "src/stamp.erl": '-module(stamp).\n-export([init/1]).\ninit(State) -> io:format("stamped~n"), {ok, State}.\n',
  });
  const files = await withBeam({ "build-tool": "rebar3", "beam-kind": "escript" });
  const dir = generated(files);
  learnHash(dir, "escript = true;");
  expect(run(dir)).toBe("Hello, world!");
  writeFiles(dir, {
    "rebar.config": `${files["rebar.config"]}{plugins, [{stamp, {git, "${plugin.url}", {ref, "${plugin.rev}"}}}]}.\n`,
  });
  expect(() => hostBuild(dir, ".#demo")).toThrow("hash mismatch");
  learnHash(dir, "escript = true;");
  expect(hostNix(dir, ["build", "--no-link", "--print-build-logs"]).stderr).toContain("demo> stamped");
});

test("a dependency that does not compile fails the build of a library", async () => {
  const broken = repository({ ...erlangLibrary("broken", "this is no Erlang") });
  const files = await withBeam({ "beam-kind": "library" });
  const dir = generated({
    ...files,
    "mix.exs": files["mix.exs"].replace("deps: []", `deps: [{:broken, git: "${broken.url}"}]`),
    "mix.lock": `%{"broken": {:git, "${broken.url}", "${broken.rev}", []}}`,
  });
  expect(() => hostBuild(dir, ".#demo")).toThrow("Could not compile dependency :broken");
});

test("erlang.mk gets its dependencies from one hash, which names no place of Erlang", () => {
  const native = repository(erlangLibrary("native", '"linked"'));
  const dir = generated({
    "erlang.mk": readFileSync(standIn("erlang.mk"), "utf8"),
    Makefile: `PROJECT = demo\nDEPS = native\ndep_native = git ${native.url} ${native.rev}\ninclude erlang.mk\n`,
    "src/demo.erl": "-module(demo).\n-export([word/0]).\nword() -> native:word().\n",
    "nix/beam-project.nix": "{ }",
  });
  learnHash(dir, 'name = "other";');
  const ERL_LIBS = join(hostBuild(dir, ".#other"), "lib/erlang/lib");
  const word = ["-noshell", "-eval", "io:format(demo:word()), halt()."];
  expect(execFileSync("erl", word, { env: { ...process.env, ERL_LIBS }, encoding: "utf8" })).toBe("linked");
  hostBuild(dir, `.#checks.${hostSystem}.other-test`);
  const fetched = /\/nix\/store\/\S+-other-deps-\w+/.exec(hostEvaluate(dir, ".#other.configurePhase"))[0];
  expect(readFileSync(join(fetched, "native/c_src/Makefile.erlang.mk"), "utf8")).toBe(
    "HEADERS = $(ERTS_DIR)/include\n",
  );
});

test("Nix reads each form of lock entry", () => {
  const dir = folderWith(lockSamples);
  const reader = installedPath("skeletons", "components", "beam-project", "locks.nix");
  const expression = `builtins.mapAttrs (file: read: read (builtins.readFile "${dir}/\${file}"))
    (import ${reader} { lib = import ${standIn("nixpkgs")}/lib.nix; })`;
  const checksum = "b".repeat(64);
  expect(nixJson(["eval", "--json", "--impure", "--expr", expression])).toMatchObject({
    "mix.lock": {
      json: {
        source: "hex",
        package: "jason",
        version: "1.4.4",
        innerChecksum: "a".repeat(64),
        checksum,
        repository: "hexpm",
      },
      old: { package: "old", version: "0.1.0", checksum: null },
      secret: { repository: "hexpm:acme", checksum },
      icons: { source: "git", url: "https://example.org/icons.git", rev: "c".repeat(40), submodules: true },
    },
    "rebar.lock": {
      json: { source: "hex", package: "jsx", version: "3.1.0", checksum },
      old: { checksum: null },
      part: { source: "git", url: "https://example.org/all.git", rev: "c".repeat(40), folder: "apps/part" },
      mercurial: { source: "hg" },
    },
  });
});
