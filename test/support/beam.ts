import { scaffold } from "../../src/components/beam-project/scaffold.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { folderWith } from "./project.ts";

/** The files of a project after the wizard has added the BEAM component, with these answers by flag. */
export async function withBeam(answers: Record<string, unknown>, files = {}, { name = "demo", chosen = [] } = {}) {
  const created = await scaffold.create({
    disk: openDisk(folderWith(files)),
    ask: async ({ flag }, fallback) => answers[flag] ?? fallback,
    folder: "nix",
    name,
    description: 'Says "hi" to #{you} \\ é',
    chosen: new Set(chosen),
  });
  const starters = created.files.map((change) => [change.path, change.kind === "write" && change.text]);
  return { ...files, ...Object.fromEntries(starters), "nix/beam-project.nix": created.settings };
}

export const erlangLibrary = (name: string, body: string) => ({
  "rebar.config": "",
  [`src/${name}.app.src`]: `{application, ${name}, [{description, ""}, {vsn, "1.0.0"}, {applications, [kernel, stdlib]}]}.`,
  [`src/${name}.erl`]: `-module(${name}).\n-export([word/0]).\nword() -> ${body}.\n`,
});

const [inner, outer, rev] = ["a".repeat(64), "b".repeat(64), "c".repeat(40)];

/** Every form of entry, for both the checker's reader and Nix's. */
export const lockSamples = {
  "mix.lock": `%{
  "icons": {:git, "https://example.org/icons.git", "${rev}", [tag: "v2", submodules: true]},
  "json": {:hex, :jason, "1.4.4", "${inner}", [:mix], [{:hex, "~> 1.0", [hex: :hex, repo: "hexpm", optional: true]}], "hexpm", "${outer}"},
  "old" => {:hex, :old, "0.1.0", "${inner}", [:mix], [], "hexpm"},
  "secret":
    {:hex, :secret, "2.0.0", "${inner}", [:mix], [],
     "hexpm:acme", "${outer}"}
}\n`,
  "rebar.lock": `{"1.2.0",
[{<<"json">>,{pkg,<<"jsx">>,<<"3.1.0">>},0},
 {<<"mercurial">>,{hg,"https://example.org/m",{ref,"${rev}"}},1},
 {<<"old">>,{pkg,<<"old">>,<<"0.1.0">>},1},
 {<<"part">>,
  {git_subdir,"https://example.org/all.git",
              {ref,"${rev}"},
              "apps/part"},
  0}]}.
[
{pkg_hash,[
 {<<"json">>, <<"${inner.toUpperCase()}">>},
 {<<"old">>, <<"${inner.toUpperCase()}">>}]},
{pkg_hash_ext,[
 {<<"json">>, <<"${outer.toUpperCase()}">>}]}
].\n`,
};
