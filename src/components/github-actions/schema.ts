import * as z from "zod";
import { describeOptions, enableOption, matching, option, systemName } from "../../options/declare.ts";

const cacheName = () => matching(/^[A-Za-z0-9][A-Za-z0-9-]*$/, "the name of a Cachix cache, without `.cachix.org`");
const label = () => matching(/^[A-Za-z0-9][A-Za-z0-9 ._:/=+-]*$/, "a runner's label, such as `ubuntu-24.04`");

const runner = (fallback: string) =>
  option(
    z.union([label(), z.array(label()).min(1)]).default(fallback),
    "The runner's label, or all the labels that it must have.",
    { example: '[ "self-hosted" "large" ]' },
  );

const runners = z.strictObject({
  "x86_64-linux": runner("ubuntu-24.04"),
  "aarch64-linux": runner("ubuntu-24.04-arm"),
  "aarch64-darwin": runner("macos-15"),
  "x86_64-darwin": runner("macos-15-intel"),
});

const cachix = z.strictObject({
  name: option(cacheName(), "The name of the cache.", { example: '"my-project"' }),
  secret: option(
    matching(/^[A-Za-z_][A-Za-z0-9_]*$/, "the name of a repository secret").default("CACHIX_AUTH_TOKEN"),
    "The name of the repository secret that holds the token.",
    { example: '"CACHIX_TOKEN"' },
  ),
});

export const schema = z.strictObject({
  enable: enableOption("the workflow"),
  systems: option(z.array(systemName()).min(1).optional(), "The systems to build on.", {
    defaultText: "all that have jobs",
    example: '[ "x86_64-linux" ]',
    literal: true,
  }),
  branches: option(
    z.array(matching(/^[^ ]+$/, "a branch's name or pattern")).default(["main", "master"]),
    "The branches whose pushes are built, by name or by GitHub's patterns. Pull requests are always built.",
    { example: '[ "main" "release/**" ]', literal: true },
  ),
  exclude: option(
    z.array(matching(/^[^.](.*[^.])?$/, "a dotted path such as `packages.hello` or `checks.*:slow`")).default([]),
    "Jobs that Hydra builds and this workflow does not, as the filters of hydra-jobs.nix spell them.",
    { example: '[ "devShells" ]', literal: true },
  ),
  cachix: option(
    z.union([cacheName(), cachix]).optional(),
    "A Cachix cache to pull from, and to push to with the token in the repository secret `CACHIX_AUTH_TOKEN`.",
    { example: '"my-project"', literal: true },
  ),
  runners: option(runners.prefault({}), "The runner for each system.", {
    example: '{ x86_64-linux = "self-hosted"; }',
    literal: true,
  }),
});

export const options = describeOptions(schema);
export type GitHubActionsSettings = z.output<typeof schema>;
