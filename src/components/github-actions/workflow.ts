import { nixString } from "../../nix/print.ts";
import type { Cache } from "../component.ts";

export interface Workflow {
  /** The file that it is generated from. */
  readonly source: string;
  readonly branches: readonly string[];
  readonly runners: readonly { readonly system: string; readonly labels: string | readonly string[] }[];
  readonly caches: readonly Cache[];
  readonly cachix: { readonly name: string; readonly secret: string } | undefined;
  readonly exclude: readonly string[];
  /** The attribute path of the `required` job below `hydraJobs.<system>`. */
  readonly required: string;
  /** The flake's folder in the repository; empty at the top. */
  readonly folder: string;
  readonly needsSubmodules: boolean;
  readonly needsSpace: boolean;
}

/** GitHub's `${{ … }}`. */
const expression = (code: string) => `\${{ ${code} }}`;

/** JSON is YAML, once the characters that YAML takes for line ends are escaped. */
function quoted(value: string | readonly string[]): string {
  if (typeof value !== "string") return `[${value.map(quoted).join(", ")}]`;
  const asEscape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[\x7f-\x9f\u2028\u2029\ufeff]/g, asEscape);
}

/** For the places where GitHub would evaluate an expression in the text. */
function unevaluated(text: string): string {
  return text.replace(/\$\{\{/g, () => expression("'${{'"));
}

function indented(text: string, columns: number): string {
  return text.replace(/^(?=.)/gm, " ".repeat(columns));
}

/** The text of the workflow. It asks Nix for the jobs on each run, so it names none. */
export function printWorkflow(workflow: Workflow): string {
  const { source, branches, runners, folder } = workflow;
  const push = branches.length > 0 ? `  push:\n    branches: ${quoted(branches)}\n` : "";
  const matrix = runners.map(({ system, labels }) => `- system: ${system}\n  runner: ${quoted(labels)}`);
  const directory = folder ? `\n        working-directory: ${quoted(unevaluated(folder))}` : "";
  const steps = [...setUpSteps(workflow), ...buildSteps(workflow)];
  return `# Change ${source}, not this file, and then run \`iog-flake generate\`.
name: Nix

on:
${push}  pull_request:
  merge_group:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${expression("github.workflow")}-${expression("github.ref")}
  cancel-in-progress: ${expression("github.event_name == 'pull_request'")}

jobs:
  build:
    name: ${expression("matrix.system")}
    runs-on: ${expression("matrix.runner")}
    strategy:
      fail-fast: false
      matrix:
        include:
${indented(matrix.join("\n"), 10)}
    env:
      SYSTEM: ${expression("matrix.system")}
      NIX_CONFIG: accept-flake-config = true
    defaults:
      run:
        shell: bash${directory}
    steps:
${indented(steps.join("\n\n"), 6)}

  # The one status to require in a branch's rules. GitHub counts a skipped job as passed, so it always runs.
  required:
    needs: build
    if: always()
    runs-on: ${quoted(runners.find(({ system }) => system === "x86_64-linux")?.labels ?? "ubuntu-24.04")}
    steps:
      - name: Pass if every system did
        env:
          RESULT: ${expression("needs.build.result")}
        run: test "$RESULT" = success
`;
}

function setUpSteps({ caches, cachix, needsSubmodules, needsSpace }: Workflow): string[] {
  const checkout = `- uses: actions/checkout@v6
  with:
    persist-credentials: false${needsSubmodules ? "\n    submodules: recursive" : ""}`;

  const makeRoom = `- name: Make room for the compilers
  if: runner.environment == 'github-hosted' && runner.os == 'Linux'
  run: sudo rm -rf /usr/local/lib/android /usr/share/dotnet /usr/local/.ghcup`;

  const words = (pick: (cache: Cache) => string) =>
    unevaluated([...new Set(caches.map(pick))].join(" ").replace(/[\s\p{Cc}]+/gu, " "));
  const cacheSettings = `
  with:
    extra_nix_config: |
      extra-substituters = ${words(({ url }) => url)}
      extra-trusted-public-keys = ${words(({ publicKey }) => publicKey)}`;
  const install = `- uses: cachix/install-nix-action@v31${caches.length > 0 ? cacheSettings : ""}`;

  const useCachix = ({ name, secret }: NonNullable<Workflow["cachix"]>) => `- uses: cachix/cachix-action@v17
  with:
    name: ${quoted(name)}
    authToken: ${expression(`secrets.${secret}`)}`;

  return [checkout, ...(needsSpace ? [makeRoom] : []), install, ...(cachix ? [useCachix(cachix)] : [])];
}

function buildSteps({ exclude, required }: Workflow): string[] {
  const filters = ["[", ...exclude.map(nixString), "]"].join(" ");
  return [
    `- name: List the jobs
  env:
    EXCLUDE: ${quoted(unevaluated(filters))}
  run: |
    nix eval --raw ".#hydraJobs.$SYSTEM.${required}.listJobs" --apply "list: list $EXCLUDE" |
      tee "$RUNNER_TEMP/jobs"`,
    `- name: Build the required jobs
  run: |
    sed -n "s/^required /.#hydraJobs.$SYSTEM./p" "$RUNNER_TEMP/jobs" |
      nix build --stdin --no-link --keep-going --print-build-logs`,
    `- name: Build the optional jobs
  run: |
    sed -n "s/^optional //p" "$RUNNER_TEMP/jobs" | while read -r job; do
      nix build --no-link --print-build-logs ".#hydraJobs.$SYSTEM.$job" < /dev/null ||
        echo "::warning::The optional job $job failed on $SYSTEM"
    done`,
  ];
}
