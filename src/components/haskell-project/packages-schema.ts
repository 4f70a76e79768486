import * as z from "zod";
import { matching, nixPackage, offering, option } from "../../options/declare.ts";
import { nixpkgsPackageFields } from "./nixpkgs/schema.ts";

const ghcOptions = (owner: string) =>
  option(z.array(z.string()).default([]), `More options for GHC when it compiles ${owner}.`, {
    example: '[ "-Werror" ]',
  });

const componentFields = {
  ghcOptions: ghcOptions("this component"),
  buildable: option(z.boolean().optional(), "Set to false to leave this component out of the flake.", {
    example: "false",
  }),
  buildTools: option(
    z.array(nixPackage()).default([]),
    "Programs on the PATH while it builds, and while a test runs.",
    {
      example: '[ "jq" ]',
    },
  ),
};

const component = z.strictObject(componentFields);

const testSuite = z.strictObject({
  ...componentFields,
  doCheck: option(z.boolean().optional(), "Set to false to build this test suite but not run it.", {
    example: "false",
  }),
  preCheck: option(z.string().optional(), "Bash to run before the test suite.", { example: '"export HOME=$TMPDIR"' }),
  testFlags: option(z.array(z.string()).default([]), "Arguments for the test suite.", { example: '[ "--jobs=1" ]' }),
});

const each = <Schema extends z.ZodType>(schema: Schema, what: string, example: string) =>
  option(z.record(z.string(), schema).default({}), `The package's ${what}, by name.`, { example });

const components = z.strictObject({
  library: option(component.prefault({}), "The package's main library.", { example: '{ ghcOptions = [ "-O2" ]; }' }),
  sublibs: each(component, "other libraries", '{ internal.ghcOptions = [ "-O2" ]; }'),
  foreignlibs: each(component, "foreign libraries", "{ bindings.buildable = false; }"),
  exes: each(component, "executables", '{ hello.ghcOptions = [ "-threaded" ]; }'),
  tests: each(testSuite, "test suites", '{ spec.buildTools = [ "jq" ]; }'),
  benchmarks: each(component, "benchmarks", "{ speed.buildable = false; }"),
});

const packageSettings = z.strictObject({
  flags: option(
    z
      .record(matching(/^[A-Za-z0-9_][A-Za-z0-9_-]*$/, "a Cabal flag's name, with no + or - in front"), z.boolean())
      .default({}),
    "Cabal flags to turn on or off.",
    { example: "{ fast = true; }" },
  ),
  ghcOptions: ghcOptions("this package"),
  doCheck: option(z.boolean().optional(), "Set to false to keep the package's tests from running.", {
    example: "false",
  }),
  doHaddock: option(z.boolean().optional(), "Set to false to build no documentation for the package.", {
    example: "false",
  }),
  components: option(
    components.prefault({}),
    "Settings of single components. With the nixpkgs backend, of test suites and benchmarks only.",
    {
      example: '{ tests.spec.buildTools = [ "jq" ]; }',
    },
  ),
  ...nixpkgsPackageFields,
});

/** The type of `packages`, in the project and in each variant. */
export const packagesSchema = z.record(
  offering("localPackage", matching(/^[A-Za-z0-9][A-Za-z0-9._+-]*$/, "a Haskell package's name")),
  packageSettings,
);
