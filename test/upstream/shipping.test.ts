import { beforeAll, describe, expect, test } from "vitest";
import { generated, predictedNames } from "../support/project.ts";
import { twoPackages } from "../support/two-packages.ts";
import { closureNames, evaluateUpstream, readDerivation, upstreamFailure } from "../support/upstream.ts";

const project = (options: string) => ({
  ...twoPackages,
  "man/hello.conf.5": ".TH HELLO.CONF 5\n",
  "nix/config.nix": '{ systems = [ "x86_64-linux" "aarch64-darwin" ]; }',
  "nix/haskell-project.nix": `{
    ${options}
    executables.hello = {
      manPages = [ ../man/hello.conf.5 { command = "help2man hello"; } ];
      completions = "optparse-applicative";
      buildTools = [ "help2man" ];
    };
  }`,
  "nix/containers.nix": `{ pkgs }: {
    images.hello = {
      name = "ghcr.io/acme/hello"; tag = "1.0"; description = "Greets"; sourceUrl = "https://example.org/hello";
      packages = [ "bashInteractive" "coreutils" ]; ports = [ 80 "53/udp" ]; env.PORT = 80; user = "nobody";
      labels.team = "a"; extraArgs = { maxLayers = 20; config.WorkingDir = "/tmp"; };
    };
    images.jq.executable = pkgs.jq;
  }`,
});

const drvPaths = "flake: lib.mapAttrs (_: package: package.drvPath) flake.packages.${system}";

/** What dockerTools is told about an image. */
function configOf(drvPath: string) {
  for (let { inputs } = readDerivation(drvPath); ; ) {
    const found = inputs.find((path) => path.endsWith("-base.json.drv"));
    if (found) return JSON.parse(readDerivation(found).env.text).config;
    ({ inputs } = readDerivation(inputs.find((path) => /-(stream-[^/]*|[^/]*-conf\.json)\.drv$/.test(path))));
  }
}

describe.each([
  ["nixpkgs", 'backend = "nixpkgs";'],
  ["haskell.nix", ""],
])("on %s", (_, options) => {
  let dir: string;
  let paths: Record<string, string>;
  beforeAll(() => {
    dir = generated(project(options));
    paths = evaluateUpstream(dir, drvPaths);
  });

  test("`outputs` predicts the packages, with images on Linux alone", () => {
    const predicted = (system: string) =>
      predictedNames(dir, system).flatMap((name) => /^packages\.(.*)/.exec(name)?.[1] ?? []);
    const system = "aarch64-darwin";
    expect(Object.keys(paths).sort()).toEqual(predicted("x86_64-linux"));
    expect(evaluateUpstream(dir, "flake: lib.attrNames flake.packages.${system}", { system })).toEqual(
      predicted(system),
    );
    expect(predicted("x86_64-linux").filter((name) => !predicted(system).includes(name))).toEqual([
      "hello-image",
      "jq-image",
    ]);
  });

  test("the executable is installed with installShellFiles", () => {
    const { env, inputNames } = readDerivation(paths.hello);
    expect(inputNames).toEqual(expect.arrayContaining(["install-shell-files", expect.stringMatching(/^help2man-/)]));
    expect(env.buildCommand).toMatch(/installManPage \S+-hello\.conf\.5\n/);
    expect(env.buildCommand).toContain("installManPage ./hello.1");
    for (const shell of ["bash", "fish", "zsh"]) {
      expect(env.buildCommand).toContain(`--${shell}-completion-script`);
      expect(env.buildCommand).toContain(`installShellCompletion --cmd hello --${shell} ./hello.${shell}`);
    }
  });

  test("an image has the executable and its settings", () => {
    expect(configOf(paths["hello-image"])).toMatchObject({
      Entrypoint: [expect.stringMatching(/-app-exe-hello-0\.2\/bin\/hello$/)],
      Env: expect.arrayContaining(["PORT=80", "LANG=C.UTF-8"]),
      ExposedPorts: { "80/tcp": {}, "53/udp": {} },
      User: "nobody",
      WorkingDir: "/tmp",
      Labels: {
        team: "a",
        "org.opencontainers.image.description": "Greets",
        "org.opencontainers.image.source": "https://example.org/hello",
      },
    });
    expect(readDerivation(paths["hello-image"]).env.imageName).toBe("ghcr.io/acme/hello");
    expect(closureNames(paths["hello-image"])).toEqual(expect.arrayContaining(["ca-certificates", "fake-nss"]));
    expect(configOf(paths["jq-image"])).toMatchObject({
      Entrypoint: [expect.stringMatching(/-jq-.*-bin\/bin\/jq$/)],
      Labels: { "org.opencontainers.image.licenses": "MIT" },
    });
  });
});

test("commands run only where the build machine can execute the result", () => {
  const dir = generated(project('crossTargets = [ "windows" "static" ];'));
  const commands = evaluateUpstream(
    dir,
    'flake: map (target: flake.packages.${system}."${target}:app:exe:hello".drvPath) [ "windows" "static" ]',
  ).map((path) => readDerivation(path).env.buildCommand);
  for (const command of commands) expect(command).toMatch(/installManPage \S+-hello\.conf\.5/);
  expect(commands.map((command) => /help2man hello/.test(command))).toEqual([false, true]);
  expect(commands.map((command) => /completion-script/.test(command))).toEqual([false, true]);
});

test("with no Haskell project, a name is one in nixpkgs", () => {
  const dir = generated({ "nix/containers.nix": '{ images = { a.executable = "hello"; b.executable = "helo"; }; }' });
  const image = (name: string) => `flake: flake.packages.\${system}.${name}-image.drvPath`;
  expect(configOf(evaluateUpstream(dir, image("a"))).Entrypoint[0]).toMatch(/-hello-.*\/bin\/hello$/);
  expect(upstreamFailure(dir, image("b"))).toContain("the image `b` runs `helo`, which nixpkgs does not have");
});
