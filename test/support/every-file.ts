/** Small projects that between them hold each kind of file that iog-flake reads. Each file has an accent in it. */
import { lockSamples } from "./beam.ts";
import { lock } from "./rules.ts";

const plan = { "install-plan": [{ id: "aeson-1", "pkg-name": "aeson", "pkg-version": "1", by: "é" }] };

/** Most files here lead to a warning, which shows that they were understood. */
export const cabalAndMix = {
  ".iog-flakerc.json": '{\n  "$schema": "é",\n  "rules": { "beam-project/*": "warning" }\n}\n',
  "nix/config.nix": '{\n  description = "Café";\n}\n',
  "nix/shell.nix": `{ lib }:
{
  # é
  name = lib.fileContents ./name.txt;
  packages = import ./packages.nix;
  env = lib.importJSON ./env.json;
  scripts.go.exec = ./go.sh;
}
`,
  "nix/packages.nix": '# é\n[\n  "jq"\n]\n',
  "nix/name.txt": "cafe",
  "nix/env.json": '{\n  "PATH": "é"\n}\n',
  "nix/go.sh": "# é\nif true; then\n  echo go\nfi\n",
  "nix/per-system-outputs.nix": `{ pkgs }:\n{\n  packages."é" = pkgs.runCommand "x" { } ''\n    mkdir $out\n  '';\n}\n`,
  "nix/haskell-project.nix": "{\n  # é\n  materialized = ../plan;\n  packages.aesn.doCheck = false;\n}\n",
  "nix/beam-project.nix": "# é\n{ }\n",
  "plan/plan.json": `${JSON.stringify(plan, null, 2)}\n`,
  "plan/default.nix": "{ }\n",
  "cabal.project": "-- é\nimport: more.project\npackage shop\n  tests: True\n",
  "more.project": "-- é\npackages:\n  shop\n",
  "cabal.project.freeze": "-- é\nconstraints:\n  any.text ==2.1\n",
  "cabal.project.local": "-- é\npackage shop\n  optimization: False\n",
  "shop/shop.cabal": "cabal-version: 3.0\nname: shop\nversion: 1\nauthor: José\nexecutable till\n  main-is: Main.hs\n",
  "shop/Main.hs": "",
  "flake.lock": lock()["flake.lock"].replace("{", '{\n  "note": "é",'),
  "mix.exs": '# é\ndef project do\n  [\n    app: :demo,\n    deps: [{:other, "~> 1.0"}]\n  ]\nend\n',
  "mix.lock": `# é\n${lockSamples["mix.lock"]}`,
  ".readthedocs.yaml":
    '# é\nversion: 2\nbuild:\n  os: ubuntu-24.04\n  tools:\n    python: "3.13"\nsphinx:\n  configuration: conf.py\n',
  "conf.py": "",
};

export const stackAndRebar = {
  ".iog-flakerc.yaml": "# é\nfolder: flake\nrules:\n  beam-project/*: warning\n",
  "flake/haskell-project.nix": "{ }\n",
  "flake/beam-project.nix": "{ }\n",
  "stack.yaml": "# é\nresolver: lts-22.43\npackages:\n  - shop\n",
  "shop/package.yaml": "name: shop\nauthor: José\nexecutables:\n  till:\n    main: Main.hs\n",
  "shop/Main.hs": "",
  "rebar.config": "% é\n{deps, [\n  cowboy\n]}.\n",
  "rebar.lock": `% é\n${lockSamples["rebar.lock"]}`,
  "src/demo.app.src": '% é\n{application, demo, [\n  {vsn, "1.2.3"}\n]}.\n',
};

export const erlangMk = {
  "package.json": '{\n  "author": "José",\n  "iog-flake": { "folder": "flake" }\n}\n',
  "flake/beam-project.nix": "{ }\n",
  "erlang.mk": "",
  Makefile: "# é\nPROJECT\t= demo\nDEPS\t= cowboy\ninclude erlang.mk\n",
};

const projects = [cabalAndMix, stackAndRebar, erlangMk];

/** The first of those projects that has this file. */
export const projectWith = (path: string) => projects.find((files) => path in files);

/** The paths whose text is read. The others only have to exist. */
export const filesRead = [...new Set(projects.flatMap((files) => Object.keys(files)))].filter(
  (path) => !["", "{ }\n"].includes(projectWith(path)[path]),
);
