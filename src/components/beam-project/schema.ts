import * as z from "zod";
import {
  describeOptions,
  enableOption,
  matching,
  nixFunction,
  nixPackage,
  nixPath,
  option,
  withRenamed,
} from "../../options/declare.ts";

const name = () => matching(/^[A-Za-z][A-Za-z0-9_-]*$/, "letters, digits, `_` and `-`, starting with a letter");

/** `true`, or a set that also gives a name. */
const switchWithName = (description: string, defaultText: string) =>
  z.union([
    z.boolean(),
    z.strictObject({
      enable: option(z.boolean().default(true), "Set to false to turn it off.", { example: "false" }),
      name: option(name().optional(), description, { example: '"web"', defaultText }),
    }),
  ]);

const deps = z.strictObject({
  hash: option(
    matching(/^(sha256-[A-Za-z0-9+/]{43}=)?$/, "`sha256-…` as Nix prints it, or empty").optional(),
    'Have the build tool download all dependencies, under this one hash. Start with "", and Nix prints the right one.',
    { example: '""', defaultText: "none: each dependency is fetched as the lock file says" },
  ),
  sources: option(
    z.record(matching(/^[a-z][A-Za-z0-9_]*$/, "an application's name"), z.union([nixPath(), nixPackage()])).default({}),
    "The source of single dependencies, such as private ones, in place of a download.",
    { example: "{ billing = ../vendor/billing; }" },
  ),
  hexMirror: option(
    matching(/^[a-z]+:\/\/[^ ]+$/, "an address").default("https://repo.hex.pm"),
    "Where Hex packages are downloaded from.",
    { example: '"https://hex.example.org"' },
  ),
});

const tests = z.strictObject({
  enable: option(z.boolean().default(true), "Run the tests as a check and a job.", { example: "false" }),
  command: option(z.string().optional(), "Bash code that runs them.", {
    example: '"mix test --exclude network"',
    defaultText: "`mix test`, `rebar3 eunit && rebar3 ct`, or `make tests`",
  }),
  withServices: option(z.boolean().default(false), "Run them with the services of services.nix up, on empty data.", {
    example: "true",
  }),
});

export const beamProjectSchema = withRenamed(
  z.strictObject({
    enable: enableOption("the BEAM project"),
    name: option(name().optional(), "The name of its package and its program.", {
      example: '"gateway"',
      defaultText: "the application's name",
    }),
    version: option(matching(/^[A-Za-z0-9][A-Za-z0-9._+-]*$/, "a version").optional(), "The package's version.", {
      example: '"1.2.0"',
      defaultText: "the application's version",
    }),
    src: option(nixPath().optional(), "The folder of mix.exs, rebar.config or erlang.mk.", {
      example: "../gateway",
      defaultText: "the top of the project",
    }),
    buildTool: option(z.enum(["mix", "rebar3", "erlang.mk"]).optional(), "What builds it.", {
      example: '"rebar3"',
      defaultText: "the tool whose files are in `src`",
    }),
    erlang: option(
      z.union([z.int().min(20), nixPackage()]).optional(),
      "The Erlang/OTP release as a number, or a package.",
      { example: "27", defaultText: "nixpkgs' default" },
    ),
    elixir: option(
      z.union([matching(/^[0-9]+\.[0-9]+$/, 'a version such as "1.18"'), nixPackage()]).optional(),
      "The Elixir version, or a package.",
      { example: '"1.18"', defaultText: "nixpkgs' default" },
    ),
    deps: option(deps.prefault({}), "Where the dependencies come from.", { example: '{ hash = ""; }' }),
    release: option(
      switchWithName("Which of the project's releases to build.", "its only or default release").default(false),
      "Build an OTP release. With neither this nor `escript`, the package is a library.",
      { example: "true" },
    ),
    escript: option(z.boolean().default(false), "Build a command-line program.", { example: "true" }),
    profile: option(name().default("prod"), "The Mix environment or rebar3 profile of the package.", {
      example: '"staging"',
    }),
    packages: option(z.array(nixPackage()).default([]), "Further tools and libraries for the build and the shell.", {
      example: '[ "pkg-config" "openssl" ]',
    }),
    tests: option(tests.prefault({}), "The test run.", { example: "{ withServices = true; }" }),
    default: option(z.boolean().optional(), "Whether its package and app are also the flake's `default`.", {
      example: "false",
      defaultText: "true, unless there is a Haskell project",
    }),
    nixosModule: option(
      switchWithName("The name of the module and of the service.", "the project's `name`").default(false),
      "Offer a NixOS module that runs the release as a systemd service.",
      { example: "true" },
    ),
    overrideAttrs: option(nixFunction().optional(), "Raw Nix: a change to the package's and the tests' derivations.", {
      example: 'old: { postBuild = "mix phx.digest"; }',
    }),
  }),
  { pname: { to: "name" }, mixEnv: { to: "profile" }, mixFodDeps: { help: "write its hash as `deps.hash`" } },
);

export const beamProjectOptions = describeOptions(beamProjectSchema);
