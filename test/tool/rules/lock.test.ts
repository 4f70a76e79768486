import { describe, expect, test } from "vitest";
import { writtenFlake, writtenInputs } from "../../../src/check/subject/flake.ts";
import { parseNix } from "../../../src/nix/parse.ts";
import { contentsOf, diagnose, generated } from "../../support/project.ts";
import { adopted, handWritten, lock, mistake, summaries, usualInputs } from "../../support/rules.ts";

const LATE = "2026-08-10T00:00:00Z";
const EARLY = "2026-06-01T00:00:00Z";
const chap = "repository chap\n  url: https://chap.intersectmbo.org/\n";
const inputs = (from, to) => handWritten({ inputs: usualInputs.replace(from, to) });
const plus = (line) => handWritten({ inputs: `${usualInputs}\n${line}` });

describe.each([
  [
    "a hand-written flake",
    (project, more = "") =>
      handWritten({ project, args: `inputMap."https://chap.intersectmbo.org/" = inputs.CHaP; ${more}` }),
    "index-state",
  ],
  ["a generated flake", (project, more = "") => adopted({ project, options: `cardano = true; ${more}` }), "indexState"],
])("index states with %s", (_, flake, option) => {
  const locked = (project, more?) => ({ ...flake(project, more), ...lock() });

  mistake(
    "later than hackage.nix",
    "error lock/index-state",
    locked(`index-state: ${LATE}\n`),
    locked(`index-state: ${EARLY}\n`),
    locked("index-state: HEAD\n"),
    locked(`index-state: ${LATE}\nindex-state:\n  -- Replaces the one above.\n  , hackage.haskell.org ${EARLY}\n`),
    locked(`index-state: ${LATE}\n`, `${option} = "${EARLY}";`),
    locked(`index-state: ${LATE}\n`, `cabalProjectLocal = "index-state: ${EARLY}";`),
    flake(`index-state: ${LATE}\n`),
  );
  mistake(
    "as an option",
    "error lock/index-state",
    locked("", `${option} = "${LATE}";`),
    locked("", `${option} = "${EARLY}";`),
  );
  mistake("under a condition", "warning lock/index-state", locked(`if os(linux)\n  index-state: ${LATE}\n`));

  test("a bare time holds for CHaP too, and the help names the input but offers no time", () => {
    const [found, ...more] = diagnose(locked(`${chap}\nindex-state: 2026-07-15T00:00:00Z\n`));
    expect(more).toEqual([]);
    expect(found.help).toContain("`nix flake update CHaP`");
    expect(found.help).not.toMatch(/\d{4}/);
    expect(diagnose(locked(`${chap}\nindex-state: 2026-07-15T00:00:00Z, chap ${EARLY}\n`))).toEqual([]);
  });
});

describe("index states", () => {
  const project = `index-state: ${LATE}\n`;
  mistake("an older planner only falls back", "warning lock/index-state", {
    ...handWritten({ project }),
    ...lock({ haskellNix: "2025-03-01" }),
  });
  mistake("not in UTC", "error haskell-nix/index-state-form", handWritten({ args: 'index-state = "2026-01-01";' }), {
    ...handWritten({ args: `index-state = "${LATE}"; index-sha256 = "0";` }),
    ...lock(),
  });

  test("an input that Nix will lock anew has no age", () => {
    const moved = usualInputs.replace("hackage.nix", "hackage.nix/newer");
    expect(diagnose({ ...handWritten({ project, inputs: moved }), ...lock() })).toEqual([]);
  });

  test("haskell.nix's own hackage is named by its path, beside an input that it does not follow", () => {
    const graph = JSON.parse(lock()["flake.lock"]);
    graph.nodes["haskell-nix"].inputs.hackage = "own";
    graph.nodes.own = graph.nodes.hackage;
    const files = handWritten({ project, inputs: usualInputs.replace(/.*hackage.follows.*/, "") });
    const found = diagnose({ ...files, "flake.lock": JSON.stringify(graph) });
    expect(summaries(found).sort()).toEqual(["error lock/index-state", "warning flake/unused-hackage"]);
    expect(found.map(({ help }) => help).join()).toContain("`nix flake update haskell-nix/hackage`");
  });
});

describe("inputs", () => {
  mistake(
    "a hackage.nix that is not followed",
    "warning flake/unused-hackage",
    inputs(/.*hackage.follows.*/, ""),
    handWritten(),
    adopted(),
  );
  mistake("CHaP's main branch", "warning flake/chap-input", inputs("?ref=repo", ""), inputs("?ref=repo", "/repo"));
  mistake("CHaP as a flake", "warning flake/chap-input", inputs('repo"; flake = false;', 'repo";'));
  mistake(
    "a pin that haskell.nix has dropped",
    "error flake/dangling-follows",
    { ...inputs("/nixpkgs-unstable", "/nixpkgs-2211"), ...lock() },
    inputs("/nixpkgs-unstable", "/nixpkgs-2211"),
    { ...inputs("/nixpkgs-unstable", "/nixpkgs"), ...lock() },
  );
  mistake(
    "following an input that is not there",
    "error flake/dangling-follows",
    plus('other.follows = "nixpkg";'),
    plus('other.follows = "";'),
  );
  mistake(
    "a system that needs a newer haskell.nix",
    "error flake/dangling-follows",
    { ...adopted({ config: 'systems = [ "x86_64-darwin" ];' }), ...lock() },
    adopted({ config: 'systems = [ "x86_64-darwin" ];' }),
  );
  const override = 'haskell-nix.inputs.gone.follows = "nixpkgs";';
  mistake("an override of nothing", "warning flake/unused-override", { ...plus(override), ...lock() }, plus(override));
  mistake("the same in config.nix", "warning flake/unused-override", {
    ...adopted({ config: `inputs.${override}` }),
    ...lock(),
  });
});

describe("nixpkgs", () => {
  const own = (ref) => inputs(/nixpkgs.follows.*/, `nixpkgs.url = "github:NixOS/nixpkgs/${ref}";`);
  const chosen = 'inputs.nixpkgs = "github:NixOS/nixpkgs/nixos-26.05";';
  mistake("one's own", "warning flake/foreign-nixpkgs", own("nixos-26.05"), {
    ...own("nixos-26.05"),
    ...lock({ more: { nixpkgs: ["NixOS/nixpkgs", "2026-08-20", "nixos-26.05"] } }),
  });
  mistake(
    "one's own in config.nix",
    "warning flake/foreign-nixpkgs",
    adopted({ config: chosen }),
    adopted({ config: chosen, options: 'backend = "nixpkgs";' }),
    adopted({
      config: `${chosen} systems = [ "x86_64-linux" ]; inputs.nixpkgs-x86_64-linux.follows = "haskell-nix/nixpkgs-unstable";`,
    }),
  );

  const systems = (names) => handWritten({ bindings: `supportedSystems = [ "x86_64-linux" ${names} ];` });
  mistake(
    "an Intel Mac",
    "error flake/intel-mac",
    { ...systems('"x86_64-darwin"'), ...lock() },
    { ...systems('"x86_64-darwin"'), ...lock({ haskellNix: "2026-08-01" }) },
    { ...systems('"aarch64-darwin"'), ...lock() },
    { ...handWritten({ bindings: 'broken = [ "x86_64-darwin" ];' }), ...lock() },
  );
  const utils = (more) => ({
    ...handWritten({
      inputs: `${usualInputs} utils = { url = "github:owner/utils"; ${more} };`,
      bindings: "each = inputs.utils.lib.eachDefaultSystem;",
    }),
    ...lock(),
  });
  mistake(
    "flake-utils' default systems",
    "error flake/intel-mac",
    utils(""),
    utils('inputs.systems.url = "github:owner/linux";'),
  );
  const release = (name) => ({
    "nix/config.nix": `{ systems = [ "x86_64-darwin" ]; inputs.nixpkgs = "github:NixOS/nixpkgs/${name}"; }`,
  });
  mistake(
    "an Intel Mac with one's own nixpkgs",
    "warning flake/intel-mac",
    release("nixos-26.11"),
    release("nixos-26.05"),
  );

  const uses = (text) => handWritten({ bindings: `x = ${text};` });
  mistake(
    "a deprecated name",
    "warning flake/deprecated-name",
    uses("pkgs.hostPlatform.isLinux"),
    uses("pkgs.stdenv.hostPlatform.isLinux"),
    { ...uses("pkgs.system"), ...lock({ haskellNix: "2025-09-01" }) },
  );
  mistake("the same in an option", "warning flake/deprecated-name", adopted({ options: "evalSystem = pkgs.system;" }));
  mistake(
    "a slip in a function's name",
    "warning flake/unknown-function",
    uses("pkgs.lib.cleanSources"),
    uses("pkgs.lib.cleanSource"),
    uses("pkgs.lib.ourOwn"),
  );
});

test("a generated flake is a literal that follows the right pins", () => {
  const dir = generated(
    adopted({ options: "cardano = true;", config: 'systems = [ "x86_64-linux" "x86_64-darwin" ];' }),
  );
  const { file } = parseNix({ path: "flake.nix", text: contentsOf(dir)["flake.nix"] });
  const inputs = writtenInputs(writtenFlake(file).members.get("inputs"));
  expect(inputs.get("haskell-nix").inputs.get("hackage").follows).toBe("hackage");
  expect(inputs.get("nixpkgs").follows).toBe("haskell-nix/nixpkgs-unstable");
  expect(inputs.get("nixpkgs-x86_64-darwin").follows).toBe("haskell-nix/nixpkgs-2605");
  expect(inputs.get("CHaP")).toMatchObject({ url: expect.stringContaining("?ref=repo"), flake: false });
});
