import { listed } from "../diagnostics/nearest.ts";
import { printable } from "../diagnostics/render/printable.ts";
import { diffPlan } from "../files/diff.ts";
import { writeProject } from "../generate/write.ts";
import { DEFAULT_SECONDS, indexes, planRelease, type ReleasePlan } from "../releases/plan.ts";
import { type IndexName, parseWanted } from "../releases/release.ts";
import { type ExitStatus, exitStatus, type Flag, type Given, isOn, textFlag, UsageError } from "./command.ts";
import { openProject } from "./project.ts";
import { inform, informOf, print } from "./terminal.ts";
import { describeChanges, openProjectToWrite } from "./writing.ts";

export const releaseFlags: Flag[] = [
  { name: "index-url", value: "URL", description: "With pypi or cpan: where to ask, in place of PyPI or MetaCPAN" },
  {
    name: "timeout",
    value: "SECONDS",
    description: `With pypi or cpan: how long the look-up may take (default ${DEFAULT_SECONDS})`,
  },
];

const MOST_SECONDS = 3600;

const examples: Record<IndexName, string> = { pypi: "cowsay@6.1", cpan: "Path::Tiny" };

/** `iog-flake add pypi NAME@VERSION [DIR]`, and the same for `cpan`. */
export async function addRelease(kind: IndexName, given: Given): Promise<ExitStatus> {
  const [, spec, folder] = given.operands;
  const wanted = spec === undefined ? undefined : parseWanted(kind, spec);
  if (!wanted) {
    throw new UsageError(
      spec === undefined ? `\`add ${kind}\` needs a name` : `\`${spec}\` is neither NAME nor NAME@VERSION`,
      `for example, \`iog-flake add ${kind} ${examples[kind]}\``,
    );
  }
  const service = { address: addressOf(kind, given), seconds: secondsOf(given) };
  const isDryRun = isOn(given, "dry-run");
  const workspace = (isDryRun ? openProject : openProjectToWrite)(folder);
  const planned = await planRelease(workspace, kind, wanted, service);

  if (isDryRun) print(diffPlan(workspace.disk, planned.plan));
  else {
    const written = writeProject(workspace.disk, planned.plan);
    print(describeChanges(written.changes));
    informOf(written.warnings);
  }
  inform(describe(kind, planned, isDryRun).map(printable).join("\n"));
  return exitStatus.done;
}

function addressOf(kind: IndexName, given: Given): string {
  const { variable, address: usual } = indexes[kind];
  const flag = textFlag(given, "index-url");
  const address = flag ?? (process.env[variable] || usual);
  if (URL.canParse(address) && /^https?:$/.test(new URL(address).protocol)) return address;
  throw new UsageError(
    `${flag === undefined ? variable : "`--index-url`"} is not a web address`,
    `write one like ${usual}`,
  );
}

function secondsOf(given: Given): number {
  const seconds = Number(textFlag(given, "timeout") ?? DEFAULT_SECONDS);
  if (seconds > 0 && seconds <= MOST_SECONDS) return seconds;
  throw new UsageError(`\`--timeout\` must be a number of seconds, above 0 and at most ${MOST_SECONDS}`);
}

function describe(kind: IndexName, { release, path, outcome }: ReleasePlan, isDryRun: boolean): string[] {
  const what = `${release.name} ${release.version}`;
  if (outcome === "unchanged") return [`${path} has ${what} already.`];
  const needs = [...release.dependencies, ...(release.buildDependencies ?? [])];
  const notes = [
    ...(needs.length > 0
      ? [`it needs ${listed(needs)}; add any that nixpkgs lacks with \`iog-flake add ${kind} NAME\``]
      : []),
    ...release.notes,
  ];
  const done = outcome === "added" ? `Added ${what}.` : `Updated ${release.name} to ${release.version}.`;
  return [...(isDryRun ? [] : [done]), ...notes.map((note) => `note: ${note}`)];
}
