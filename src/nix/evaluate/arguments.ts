import type { Span } from "../../diagnostics/source.ts";
import type { Lazy, Value } from "../value.ts";
import { lib } from "./library/tables.ts";
import type { Machine } from "./machine.ts";
import { bool, provided, reference, setOf, string } from "./values.ts";

/** The CPUs and kernels for which the tests below are all that nixpkgs' `lib.systems.inspect` looks at. */
const knownSystem = /^(x86_64|aarch64|i686)-(linux|darwin)$/;

function platformTests(cpu: string | undefined, kernel: string | undefined): Record<string, boolean> {
  return {
    isLinux: kernel === "linux",
    isDarwin: kernel === "darwin",
    isAarch64: cpu === "aarch64",
    isAarch32: false,
    isx86_64: cpu === "x86_64",
    isx86_32: cpu === "i686",
    isi686: cpu === "i686",
    is64bit: cpu !== "i686",
    is32bit: cpu === "i686",
  };
}

export function standardArguments(machine: Machine, system: string | undefined, at: Span): Map<string, Lazy> {
  const span = provided(at);
  const [known, cpu, kernel] = knownSystem.exec(system ?? "") ?? [];
  const onStdenv = platformTests(cpu, kernel);
  const onPlatform = {
    ...onStdenv,
    isMacOS: kernel === "darwin",
    isAarch: cpu === "aarch64",
    isx86: cpu !== "aarch64",
    isUnix: true,
    isWindows: false,
    isMusl: false,
  };

  const systemAt = (path: string[]) => () =>
    system === undefined ? reference(path, span, "string") : string(system, span);

  function openSet(path: string[], members: Record<string, Lazy>, tests: Record<string, boolean> = {}): Lazy {
    let value: Value | undefined;
    return () => {
      const answers = () =>
        Object.entries(tests).map(([name, answer]): [string, Lazy] => [
          name,
          () => (known ? bool(answer, span) : reference([...path, name], span, "bool")),
        ]);
      value ??= { ...setOf([...Object.entries(members), ...answers()], span), open: true, reference: path };
      return value;
    };
  }

  function withPlatforms(path: string[], members: Record<string, Lazy>, tests?: Record<string, boolean>): Lazy {
    const platforms = ["hostPlatform", "buildPlatform", "targetPlatform"].map((name) => [
      name,
      openSet([...path, name], { system: systemAt([...path, name, "system"]) }, onPlatform),
    ]);
    return openSet(
      path,
      { ...members, ...Object.fromEntries(platforms), system: systemAt([...path, "system"]) },
      tests,
    );
  }

  const library = lib(machine, span);
  const pkgs = withPlatforms(["pkgs"], {
    lib: library,
    stdenv: withPlatforms(["pkgs", "stdenv"], {}, onStdenv),
    stdenvNoCC: withPlatforms(["pkgs", "stdenvNoCC"], {}, onStdenv),
  });
  return new Map([
    ["lib", library],
    ["pkgs", pkgs],
    ["system", systemAt(["system"])],
    ["inputs", openSet(["inputs"], { nixpkgs: openSet(["inputs", "nixpkgs"], { lib: library }) })],
    ["inputs'", () => reference(["inputs'"], span, "set")],
  ]);
}
