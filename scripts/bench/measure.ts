import { spawnSync } from "node:child_process";

/** A line of the report. A row with no `figure` was not measured, and `detail` says why. */
export interface Row {
  readonly work: string;
  readonly unit: "times" | "MB";
  readonly limit: number;
  readonly figure: number | undefined;
  readonly detail: string;
}

/** Does some work once, makes sure that it was done, and gives the milliseconds that it took. */
export type Trial = () => number;

export interface Finished {
  readonly milliseconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a program to its end. Throws unless it succeeds. */
export function run(command: readonly [string, ...string[]], cwd: string): Finished {
  const [program, ...args] = command;
  const start = performance.now();
  const result = spawnSync(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"], maxBuffer: 1 << 28 });
  const milliseconds = performance.now() - start;
  if (result.status !== 0) {
    const said = result.error?.message ?? `${result.stdout}${result.stderr}`.slice(0, 2000);
    throw new Error(`\`${command.join(" ")}\` ended with status ${result.status}:\n${said}`);
  }
  return { milliseconds, stdout: result.stdout.toString(), stderr: result.stderr.toString() };
}

/** The median time of each trial. They take turns, each round starting with the next one, after a round to warm up. */
export function medians<Name extends string>(rounds: number, trials: Record<Name, Trial>): Record<Name, number> {
  const series = Object.entries<Trial>(trials).map(([name, trial]) => ({ name, trial, times: [] as number[] }));
  for (const { trial } of series) trial();
  for (let round = 0; round < rounds; round++) {
    const first = round % series.length;
    for (const { trial, times } of [...series.slice(first), ...series.slice(0, first)]) times.push(trial());
  }
  return Object.fromEntries(series.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

/** As `medians`, less the time that it takes to start any program from here, which would pull each ratio towards 1. */
export function commandMedians<Name extends string>(rounds: number, trials: Record<Name, Trial>): Record<Name, number> {
  const times = medians<Name | "idle">(rounds, { ...trials, idle: () => run(["true"], ".").milliseconds });
  for (const name of Object.keys(trials) as Name[]) times[name] -= times.idle;
  return times;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export function ratio(work: string, limit: number, ours: number, baseline: number, against: string): Row {
  const detail = `${ours.toFixed(1)} ms; ${against} ${baseline.toFixed(1)} ms`;
  return { work, unit: "times", limit, figure: ours / baseline, detail };
}
