import { error, Refusal } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";

export type IndexName = "pypi" | "cpan";

/** What the user asked for. With no version, the newest. */
export interface Wanted {
  readonly name: string;
  readonly version: string | undefined;
}

/** A release, with the values of its options in shell.nix. */
export interface Release {
  readonly name: string;
  readonly version: string;
  readonly url: string;
  readonly hash: string;
  readonly dependencies: readonly string[];
  readonly buildDependencies?: readonly string[];
  readonly buildScript?: "Build.PL";
  /** What the user should know about it. */
  readonly notes: readonly string[];
}

/** Where and how to ask. */
export interface Service {
  /** For a sentence: "PyPI". */
  readonly title: string;
  readonly address: string;
  readonly seconds: number;
  /** Ends the whole look-up, however many requests it takes. */
  readonly deadline: AbortSignal;
  /** The file that the release is for, where a failure is reported. */
  readonly file: string;
}

const names: Record<IndexName, RegExp> = {
  pypi: /^[A-Za-z0-9]([\w.-]*[A-Za-z0-9])?$/,
  cpan: /^[A-Za-z0-9]\w*((::|-)\w+)*$/,
};

export const versionPattern = /^[A-Za-z0-9][\w.+!-]*$/;

/** Reads `NAME`, `NAME@VERSION` or pip's `NAME==VERSION`. */
export function parseWanted(index: IndexName, spec: string): Wanted | undefined {
  const [name = "", version, ...more] = spec.split(/@|==/);
  if (!names[index].test(name) || more.length > 0) return undefined;
  if (version !== undefined && !versionPattern.test(version)) return undefined;
  return { name, version: version === "latest" ? undefined : version };
}

/** A hexadecimal SHA-256 as Nix likes it. */
export function sriHash(hex: string): string {
  return `sha256-${Buffer.from(hex, "hex").toString("base64")}`;
}

export function refusal(code: string, file: string, message: string, help: string): Refusal {
  return new Refusal(error(code, wholeFile(file), message, help));
}
