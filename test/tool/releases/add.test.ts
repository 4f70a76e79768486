import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { shellFile } from "../../../src/components/shell/parts.ts";
import { installedPath } from "../../../src/installation.ts";
import { contentsOf, folderWith, generated, report, workspaceOf } from "../../support/project.ts";

const sha256 = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
const hash = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";

const pypi = (name, version, files, requires_dist = null) => ({
  info: { name, version, requires_dist },
  urls: files.map((filename) => ({
    filename,
    packagetype: filename.endsWith(".whl") ? "bdist_wheel" : "sdist",
    url: `https://files.example.org/${filename}`,
    digests: { sha256 },
  })),
});

const cpanUrl = (author, release) =>
  `https://cpan.example.org/authors/id/${author[0]}/${author.slice(0, 2)}/${author}/${release}.tar.gz`;

const cpan = (author, version, needs = []) => ({
  distribution: "Cow-Say",
  main_module: "Cow::Say",
  author,
  version,
  download_url: cpanUrl(author, `Cow-Say-${version}`),
  checksum_sha256: sha256,
  dependency: needs.map(([module, phase, relationship = "requires"]) => ({ module, phase, relationship })),
});

const requirements = [
  "Typing_Extensions (>=4)",
  "rich[jupyter]>=13",
  'tomli; python_version < "3.11"',
  'pytest; extra == "test"',
  'appnope; sys_platform == "darwin"',
];
const newestCow = pypi("Cow.Say", "2.0", ["cow_say-2.0.tar.gz", "cow_say-2.0-py3-none-any.whl"], requirements);

const replies = {
  "/pypi/cow-say/json": newestCow,
  "/pypi/cow-say/2.0/json": newestCow,
  "/pypi/cow-say/1.0/json": pypi("Cow.Say", "1.0", ["cow-1.0-cp313-cp313-win_amd64.whl", "cow-1.0.tar.gz"]),
  "/pypi/binary/json": pypi("binary", "1", ["binary-1-cp313-cp313-win_amd64.whl"]),
  "/pypi/odd-url/json": pypi("odd-url", "1", ['${x}"\\.tar.gz']),
  "/pypi/no-hash/json": { ...newestCow, urls: [{ ...newestCow.urls[0], digests: {} }] },
  "/pypi/page/json": "<html>",
  "/pypi/broken/json": 503,
  "/v1/release/Cow-Say": cpan("ANN", "0.30", [
    ["strict", "runtime"],
    ["LWP::Simple", "runtime"],
    ["Unicode::UCD", "runtime"],
    ["Module::Build::Tiny", "configure"],
    ["Test::Deep", "test"],
    ["Moose", "runtime", "recommends"],
  ]),
  "/v1/release/ANN/Cow-Say-0.20": { release: cpan("ANN", "0.20") },
  "/v1/release/BOB/Cow-Say-0.10": { release: cpan("BOB", "0.10") },
  "/v1/download_url/Cow::Say?version===0.10": { download_url: cpanUrl("BOB", "Cow-Say-0.10") },
  "/v1/module/Cow::Say": { distribution: "Cow-Say" },
  "/v1/module/Cow::Say::Loudly": { distribution: "Cow-Say" },
  "/v1/module/LWP::Simple": { distribution: "libwww-perl" },
  "/v1/module/Unicode::UCD": { distribution: "perl" },
  "/v1/module/Module::Build::Tiny": { distribution: "Module-Build-Tiny" },
};

const server = createServer(({ url }, response) => {
  if (url.includes("slow")) return;
  const reply = replies[decodeURIComponent(url)] ?? 404;
  if (typeof reply === "number") response.writeHead(reply).end("{}");
  else response.end(typeof reply === "string" ? reply : JSON.stringify(reply));
});
let address: string;

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  address = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => {
  server.closeAllConnections();
  server.close();
});

/** Not `run`, which would block the server in this process. */
function add(cwd, ...args) {
  const env = { ...process.env, IOG_FLAKE_PYPI_URL: address, IOG_FLAKE_CPAN_URL: address };
  return new Promise((resolve) => {
    const command = [installedPath("bin", "iog-flake.js"), "add", ...args];
    execFile(process.execPath, command, { cwd, env }, (failure, stdout, stderr) =>
      resolve({ status: failure?.code ?? 0, stdout, stderr }),
    );
  });
}

const projectWith = (text = "{ }\n", more = {}) => folderWith({ "nix/shell.nix": text, ...more });
const optionOf = (dir, language) => workspaceOf(dir).settingsOf(shellFile).get(language).value;

describe("add pypi", () => {
  test("keeps a file's CRLF line ends and tabs, and leaves one in Latin-1 alone", async () => {
    const text = '# Café\r\n{\r\n\tname = "a";\r\n}';
    const dir = projectWith(text);
    expect(await add(dir, "pypi", "cow-say")).toMatchObject({ status: 0 });
    expect(contentsOf(dir)["nix/shell.nix"]).toMatch(/^# Café\r\n\{\r\n\tname = "a";\r\n(\t+\S.*\r\n){5,}\}$/);
    const refused = await add(projectWith(Buffer.from(text, "latin1")), "pypi", "cow-say");
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("syntax/encoding") });
  });

  test("writes the wheel and what it needs, and keeps the rest of the file", async () => {
    const dir = projectWith('# Ours.\n{\n  python = {\n    packages = [ "six" ]; # For the old scripts.\n  };\n}\n');
    const result = await add(dir, "pypi", "cow-say@2.0");
    expect(result).toMatchObject({ status: 0, stdout: "wrote nix/shell.nix\n" });
    expect(result.stderr).toContain("on some systems it also needs `appnope`");
    expect(contentsOf(dir)["nix/shell.nix"]).toBe(`# Ours.
{
  python = {
    packages = [ "six" ]; # For the old scripts.
    pypi.cow-say = {
      version = "2.0";
      url = "https://files.example.org/cow_say-2.0-py3-none-any.whl";
      hash = "${hash}";
      dependencies = [
        "typing-extensions"
        "rich"
      ];
    };
  };
}
`);
    expect(await add(dir, "pypi", "cow-say")).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "nix/shell.nix has cow-say 2.0 already.\n",
    });
  });

  test("takes the source when the only wheel is for one system", async () => {
    const dir = projectWith();
    await add(dir, "pypi", "cow-say==1.0");
    expect(optionOf(dir, "python").pypi["cow-say"].url).toBe("https://files.example.org/cow-1.0.tar.gz");
  });

  test("reads requirements for the shell's own Python", async () => {
    const dir = projectWith('{ python.package = "python310"; }');
    await add(dir, "pypi", "cow-say");
    expect(optionOf(dir, "python").pypi["cow-say"].dependencies).toContain("tomli");
  });

  test("updates a release in the file that has it", async () => {
    const entry =
      '{\n  python.pypi.Cow_Say = {\n    version = "1.0"; # Pinned.\n    hash = "";\n    dependencies = [ "rich" ];\n  };\n}\n';
    const dir = projectWith("{ imports = [ ./shell/a.nix ]; }", { "nix/shell/a.nix": entry });
    expect(await add(dir, "pypi", "cow-say")).toMatchObject({ status: 0, stdout: "wrote nix/shell/a.nix\n" });
    const text = contentsOf(dir)["nix/shell/a.nix"];
    expect(text).toContain(`version = "2.0"; # Pinned.\n    hash = "${hash}";`);
    expect(text).toMatch(/dependencies = \[\s+"rich"\s+"typing-extensions"\s+\];/);
  });

  test("keeps an odd address as text", async () => {
    const dir = projectWith();
    await add(dir, "pypi", "odd-url");
    expect(optionOf(dir, "python").pypi["odd-url"].url).toBe('https://files.example.org/${x}"\\.tar.gz');
  });

  test("gives a flake its shell if it has none", async () => {
    const dir = generated({ "nix/config.nix": "{ }" }, { git: true });
    expect((await add(folderWith(), "pypi", "cow-say", dir, "--index-url", `${address}/pypi/`)).status).toBe(0);
    expect(contentsOf(dir)["flake.nix"]).toContain("./nix/shell.nix");
    expect(report(dir).summary.errors).toBe(0);
  });

  test("with --dry-run prints the change and writes nothing", async () => {
    const dir = projectWith();
    expect((await add(dir, "pypi", "cow-say", "--dry-run")).stdout).toMatch(/^\+ +version = "2.0";$/m);
    expect(contentsOf(dir)).toEqual({ "nix/shell.nix": "{ }\n" });
  });
});

describe("add cpan", () => {
  test.each(["Cow-Say", "Cow::Say", "Cow::Say::Loudly"])(
    "%s is the distribution, with those that it needs",
    async (name) => {
      const dir = projectWith();
      expect((await add(dir, "cpan", name)).status).toBe(0);
      expect(optionOf(dir, "perl").cpan).toEqual({
        "Cow-Say": {
          version: "0.30",
          url: cpanUrl("ANN", "Cow-Say-0.30"),
          hash,
          dependencies: ["libwww-perl"],
          buildDependencies: ["Module-Build-Tiny"],
          buildScript: "Build.PL",
          extraArgs: {},
        },
      });
    },
  );

  test.each([
    ["0.20", "ANN"],
    ["0.10", "BOB"],
  ])("finds the older version %s, by %s", async (version, author) => {
    const dir = projectWith();
    await add(dir, "cpan", `Cow::Say@${version}`);
    expect(optionOf(dir, "perl").cpan["Cow-Say"]).toMatchObject({
      version,
      url: cpanUrl(author, `Cow-Say-${version}`),
    });
  });
});

describe("nothing is written", () => {
  async function expectRefusal(dir, args, status, message) {
    const before = contentsOf(dir);
    const result = await add(dir, ...args);
    expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
    expect(contentsOf(dir)).toEqual(before);
  }

  test.each([
    ["pypi nothing", 1, /release\/not-found.*no project `nothing`/],
    ["pypi cow-say@9", 1, /release\/not-found.*the newest is 2\.0/s],
    ["cpan Cow::Say@9", 1, /release\/not-found.*the newest is 0\.30/s],
    ["cpan Unicode::UCD", 1, /comes with Perl/],
    ["pypi binary", 1, /release\/no-file/],
    ["pypi no-hash", 1, /release\/bad-reply.*digests\.sha256/],
    ["pypi page", 1, /release\/bad-reply.*not JSON/],
    ["pypi broken", 1, /release\/unreachable.*status 503/],
    ["pypi slow --timeout 0.2", 1, /release\/unreachable.*within 0\.2 s/],
    ["pypi", 2, /needs a name/],
    ["pypi ../a", 2, /neither NAME nor NAME@VERSION/],
    ["pypi a --timeout soon", 2, /number of seconds/],
    ["pypi a --index-url nonsense", 2, /not a web address/],
  ])("for `add %s`", (args, status, message) => expectRefusal(projectWith(), args.split(" "), status, message));

  test.each([
    ["a syntax error", { "nix/shell.nix": "{ a = ; }" }, /syntax\//],
    ["a computed file", { "nix/shell.nix": "{ } // { }" }, /release\/cannot-edit.*python\.pypi\.cow-say = \{/s],
    ["a file that is not UTF-8", { "nix/shell.nix": Buffer.from('{ name = "\xe9"; }', "latin1") }, /syntax\/encoding/],
    ["no project", {}, /release\/no-project/],
    ["somebody else's flake", { "flake.nix": "{ outputs = _: { }; }" }, /flake\.nix/],
  ])("with %s", (_, files, message) => expectRefusal(folderWith(files), ["pypi", "cow-say"], 1, message));
});
