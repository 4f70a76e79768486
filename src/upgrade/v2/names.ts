/** v2's outputs. They were nested by build at first, and from 25 June 2023 had the build as a suffix. */
import { type Build, dashed, type Naming } from "../early/names.ts";
import { seconds } from "../settings/tools.ts";

const groupOfKind: Readonly<Record<string, string>> = {
  exe: "exes",
  test: "tests",
  bench: "benchmarks",
  lib: "sublibs",
};

export const isNested = (date: number): boolean => date < seconds("2023-06-25T21:52Z");
/** From July 2023, Windows had only jobs, and only with the default compiler. */
export const hasCrossJobs = (date: number): boolean => date >= seconds("2023-07-06T13:51Z");

export function namingAt(date: number): Naming {
  const nested = isNested(date);
  const tag = ({ compiler, isCross, isProfiled }: Build) =>
    `${compiler}${isCross ? (nested ? "-mingwW64" : "-xwindows") : ""}${isProfiled ? "-profiled" : ""}`;
  const named = (build: Build, group: string, name: string) => [
    nested ? [group, tag(build), name] : [group, `${name}-${tag(build)}`],
  ];
  const crossJob = (build: Build, ...path: string[]) => (build.isDefault ? [["hydraJobs", "x-jobs", ...path]] : []);
  const isJob = ({ isCross }: Build) => isCross && hasCrossJobs(date);
  return {
    component: (build, group, id) => {
      if (!isJob(build)) return named(build, group, dashed(id));
      const [owner = "", kind = "", name = ""] = id.split(":");
      if (group !== "packages") return [];
      return kind === "lib" && name === owner
        ? crossJob(build, "libraries", owner)
        : crossJob(build, groupOfKind[kind] ?? kind, owner, name);
    },
    shell: (build) => [
      ...(build.isDefault && build.isProfiled ? [["devShells", "profiled"]] : []),
      ["devShells", nested ? tag(build) : `default-${tag(build)}`],
    ],
    extra: (build, name) => (isJob(build) ? crossJob(build, name) : named(build, "packages", `project-${name}`)),
    preCommit: (compilers) =>
      compilers.map((one) =>
        nested ? ["packages", one, "pre-commit-check"] : ["packages", `pre-commit-check-${one}`],
      ),
    site: () => [["packages", "read-the-docs-site"]],
  };
}
