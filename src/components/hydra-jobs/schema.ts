import * as z from "zod";
import { describeOptions, enableOption, matching, option, systemName, withRenamed } from "../../options/declare.ts";

const filters = () => z.array(matching(/^[^.](.*[^.])?$/, "a dotted path such as `packages.hello` or `checks.*:slow`"));

export const schema = withRenamed(
  z.strictObject({
    enable: enableOption("the jobs"),
    systems: option(z.array(systemName()).optional(), "The systems that have jobs.", {
      defaultText: "all of the flake's systems",
      example: '[ "x86_64-linux" ]',
    }),
    include: option(
      filters().optional(),
      "When given, only these outputs become jobs. A filter is a dotted path to an output or a group, in which `*` stands for any text. It may name any other group of the flake, such as `apps`.",
      { defaultText: "all packages, checks and shells", example: '[ "packages" "checks" "apps.deploy" ]' },
    ),
    exclude: option(filters().default([]), "Outputs and groups that do not become jobs.", {
      example: '[ "devShells" "packages.*:bench:*" ]',
    }),
    optional: option(filters().default([]), "Jobs that are built, but left out of `required`.", {
      example: '[ "*ghc914*" ]',
    }),
    includeProfiled: option(z.boolean().default(false), "Whether profiled builds and shells become jobs.", {
      example: "true",
    }),
    includePreCommit: option(z.boolean().default(true), "Whether `checks.pre-commit` becomes a job.", {
      example: "false",
    }),
  }),
  {
    enabled: { to: "enable" },
    includeHydraJobs: { to: "enable" },
    buildSystems: { to: "systems" },
    excludedPaths: { to: "exclude" },
    blacklistedJobs: { to: "exclude" },
    blacklistedHydraJobs: { to: "exclude" },
    blacklistedDerivations: { to: "exclude" },
    includedPaths: { help: 'use `include`, which replaces the defaults: `[ "packages" "checks" "devShells" … ]`' },
    includeDefaultOutputs: { help: "use `include`: when it is given, only what it lists becomes a job" },
    includedFlakeOutputsInHydraJobs: { to: "include" },
    includeProfiledBuilds: { to: "includeProfiled" },
    includeProfiledHydraJobs: { to: "includeProfiled" },
    excludeProfiledHaskell: { help: "use `includeProfiled`, with the opposite value" },
    excludeProfiledHaskellFromHydraJobs: { help: "use `includeProfiled`, with the opposite value" },
    includePreCommitCheck: { to: "includePreCommit" },
    enablePreCommitCheck: { to: "includePreCommit" },
    enableHydraPreCommitCheck: { to: "includePreCommit" },
    includeMingwW64HydraJobs: { help: "use `crossTargets` in haskell-project.nix: cross builds become jobs" },
    extraJobs: { help: "define them under `hydraJobs` in per-system-outputs.nix" },
  },
);

export const options = describeOptions(schema);
export type HydraJobsSettings = z.output<typeof schema>;
