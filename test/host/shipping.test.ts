import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { hostBuild, hostNix } from "../support/host.ts";
import { contentsOf, generated, writeFiles } from "../support/project.ts";
import { twoPackages } from "../support/two-packages.ts";

const run = (program: string, ...args: string[]) => execFileSync(program, args, { encoding: "utf8" });

describe.each(["nixpkgs", "haskell.nix"])("on %s", (backend) => {
  const settings = (options: string) => ({
    "nix/haskell-project.nix": `{ backend = "${backend}"; src = ../code; executables."app:exe:hello" = { ${options} }; }`,
  });
  let dir: string;
  const withOptions = (options: string) => {
    writeFiles(dir, settings(options));
    return dir;
  };
  beforeAll(() => {
    dir = generated({
      // In a folder of their own, so that other settings compile nothing again.
      ...Object.fromEntries(Object.entries(twoPackages).map(([path, text]) => [`code/${path}`, text])),
      ...settings(""),
      "man/hello.conf.5": ".TH HELLO.CONF 5\n",
      "man/hello": ".TH HELLO 1\n",
      "greet.bash": "complete -W world hello\n",
      "nix/containers.nix": `{ images.hello = { packages = [ "jq" ]; args = [ "$(id)" ]; env.NOTE = "a 'b' \\\${c}"; }; }`,
    });
  });

  test("an executable comes with its man pages and optparse-applicative's completions", () => {
    const options = `
      manPages = [ { command = "hello --man"; } ../man/hello.conf.5 ];
      completions = "optparse-applicative";`;
    const built = hostBuild(withOptions(options), ".#hello");
    expect(run(join(built, "bin/hello"), "you")).toBe("Hello, you\n");
    expect(contentsOf(join(built, "share"))).toEqual({
      "man/man1/hello.1": ".TH HELLO 1\n",
      "man/man5/hello.conf.5": ".TH HELLO.CONF 5\n",
      "bash-completion/completions/hello.bash": `# --bash-completion-script ${built}/bin/hello\n`,
      "fish/vendor_completions.d/hello.fish": `# --fish-completion-script ${built}/bin/hello\n`,
      "zsh/site-functions/_hello": `# --zsh-completion-script ${built}/bin/hello\n`,
    });
  });

  test("completions come from files, and from commands with their own tools", () => {
    const options = `
      buildTools = [ "jq" ];
      completions = { bash = ../greet.bash; nushell.command = ''hello 'it is $HOME' | jq -R .''; };`;
    expect(contentsOf(join(hostBuild(withOptions(options), ".#hello"), "share"))).toEqual({
      "bash-completion/completions/hello.bash": "complete -W world hello\n",
      "nushell/vendor/autoload/hello.nu": '"Hello, it is $HOME"\n',
    });
  });

  test.each([
    ['completions.zsh.command = "true";', "The command for hello.zsh printed nothing."],
    ['manPages = [ { command = "no-such-program | cat; hello"; } ];', "no-such-program: command not found"],
    ["manPages = [ ../man/hello ];", "The man page `hello` of `hello` has no section."],
  ])("%s fails the build", (options, message) => {
    const { status, stderr } = hostNix(withOptions(options), ["build", "--no-link", ".#hello"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });

  test("an image runs the executable, and holds its packages and a /tmp", () => {
    const image = hostBuild(withOptions(""), ".#hello-image");
    const { name, tag, config } = JSON.parse(readFileSync(join(image, "image.json"), "utf8"));
    expect(`${name}:${tag}`).toBe("hello:latest");
    expect(run(config.Entrypoint[0], ...config.Cmd)).toBe("Hello, $(id)\n");
    expect(config.Env).toContain("NOTE=a 'b' ${c}");
    expect(readdirSync(join(image, "root/bin"))).toEqual(["hello", "jq"]);
    expect(statSync(join(image, "root/tmp")).isDirectory()).toBe(true);
  });
});
