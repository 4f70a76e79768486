import { describe, expect, test } from "vitest";
import { containers } from "../../../src/components/containers/index.ts";
import { scaffoldIn } from "../../support/jobs.ts";
import { diagnose, folderWith, predictedNames, report } from "../../support/project.ts";
import { twoPackages } from "../../support/two-packages.ts";

const haskell = { ...twoPackages, "nix/haskell-project.nix": "{ }" };
const twoHellos = {
  ...haskell,
  "packages/other/other.cabal": twoPackages["packages/app/app.cabal"].replace("name: app", "name: other"),
  "packages/other/Main.hs": "main = pure ()\n",
};
const withImages = (options: string, files = haskell) => ({
  ...files,
  "nix/containers.nix": `{ pkgs }: { ${options} }`,
});

test("an executable is named by its image, by name, by id or as a package", () => {
  const options = `images = {
    hello = { ports = [ 80 "53/udp" ]; env = { A = "b"; PORT = 80; TZDIR = pkgs.tzdata; }; name = "localhost:5000/a/b_c"; };
    a.executable = "hello"; b.executable = "app:exe:hello"; c.executable = pkgs.jq; d.executable = "\${pkgs.jq}/bin/jq";
  };`;
  expect(diagnose(withImages(options))).toEqual([]);
  expect(diagnose(withImages('images.a.executable = "jq";', {}))).toEqual([]);
});

test.each([
  ["images.helo = { };", "unknown-executable", "`hello`"],
  ['images.a.executable = "postgresql";', "unknown-executable", "`pkgs.postgresql`"],
  ['images.hello.ports = [ "70000/tcp" ];', "invalid-port", "65535"],
  ["images.hello.ports = [ 0 ];", "invalid-value", ""],
  ['images.hello.name = "Hello:1";', "invalid-value", ""],
  ['images."a b".executable = "hello";', "invalid-name", ""],
  ['images.hello.exe = "hello";', "renamed-option", "executable"],
  ['sourceUrl = "https://example.org";', "renamed-option", "images.<name>.sourceUrl"],
])("%s is refused", (options, kind, help) => {
  expect(diagnose(withImages(options))).toMatchObject([
    { code: `containers/${kind}`, severity: "error", help: expect.stringContaining(help) },
  ]);
});

test("a name that two packages share needs its id", () => {
  expect(diagnose(withImages("images.hello = { };", twoHellos))).toMatchObject([
    { code: "containers/unknown-executable", help: "set `executable` to `app:exe:hello` or `other:exe:hello`" },
  ]);
});

test("with no Haskell project an image must say what it runs", () => {
  expect(diagnose(withImages("images.jq = { };", {}))).toMatchObject([{ code: "containers/no-executable" }]);
});

test("images are outputs on Linux alone, and a flake with no Linux is told so", () => {
  const files = withImages("images.hello = { };");
  const dir = folderWith(files);
  expect(predictedNames(dir, "x86_64-linux")).toContain("packages.hello-image");
  expect(predictedNames(dir, "aarch64-darwin")).not.toContain("packages.hello-image");
  expect(diagnose({ ...files, "nix/config.nix": '{ systems = [ "aarch64-darwin" ]; }' })).toMatchObject([
    { code: "containers/no-linux-system", severity: "warning" },
  ]);
});

describe("the scaffold", () => {
  test.each([
    ["the only executable", haskell, undefined, ["hello"]],
    ["executables of one name", twoHellos, undefined, ["app-hello", "other-hello"]],
    ["the chosen executable", twoHellos, ["other:exe:hello"], ["other-hello"]],
    ["no Haskell project", {}, undefined, []],
  ])("makes a clean file for %s", async (_, files, images, expected) => {
    const dir = folderWith(files);
    await scaffoldIn(dir, containers, { answers: { images } });
    expect(report(dir, { generated: false }).diagnostics).toEqual([]);
    expect(predictedNames(dir).filter((name) => name.endsWith("-image"))).toEqual(
      expected.map((name) => `packages.${name}-image`),
    );
  });
});
