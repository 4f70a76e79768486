/** MetaCPAN's API: `release/DISTRIBUTION`, `release/AUTHOR/RELEASE`, `module/MODULE` and `download_url/MODULE`. */
import * as z from "zod/mini";
import { comesWithPerl } from "./perl-core.ts";
import { type Release, refusal, type Service, sriHash, versionPattern, type Wanted } from "./release.ts";
import { request, sha256, webAddress } from "./request.ts";

const distributionName = () => z.string().check(z.regex(/^[A-Za-z0-9][\w.+-]*$/));

const releaseShape = () =>
  z.object({
    distribution: distributionName(),
    // Old releases have a number here.
    version: z.union([z.string().check(z.regex(versionPattern)), z.number()]),
    author: z.optional(z.string()),
    main_module: z.nullish(z.string()),
    download_url: webAddress(),
    checksum_sha256: sha256(),
    dependency: z.nullish(z.array(z.object({ module: z.string(), phase: z.string(), relationship: z.string() }))),
  });

type Reply = z.infer<ReturnType<typeof releaseShape>>;

export async function lookUpCpan(wanted: Wanted, service: Service): Promise<Release> {
  const newest = await findNewest(wanted.name, service);
  const isWanted = wanted.version === undefined || wanted.version === String(newest.version);
  const release = isWanted ? newest : await findOlder(newest, wanted.version ?? "", service);

  const modulesFor = (...phases: string[]) =>
    (release.dependency ?? [])
      .filter(({ phase, relationship }) => relationship === "requires" && phases.includes(phase))
      .map(({ module }) => module);
  const others = async (modules: string[]) =>
    (await distributionsOf(modules, service)).filter((name) => name !== release.distribution);

  const dependencies = await others(modulesFor("runtime"));
  const forBuild = await others(modulesFor("configure", "build"));
  const usesBuildPl = modulesFor("configure").some((module) => /^Module::Build($|::)/.test(module));
  return {
    name: release.distribution,
    version: String(release.version),
    url: release.download_url,
    hash: sriHash(release.checksum_sha256),
    dependencies,
    buildDependencies: forBuild.filter((name) => !dependencies.includes(name)),
    ...(usesBuildPl && { buildScript: "Build.PL" }),
    notes: [],
  };
}

/** `name` is a distribution (`libwww-perl`) or one of its modules (`LWP::Simple`). */
async function findNewest(name: string, service: Service): Promise<Reply> {
  const newestOf = (distribution: string) => request(service, ["v1", "release", distribution], releaseShape());
  const alike = await newestOf(name.replaceAll("::", "-"));
  if (alike && !name.includes("::")) return alike;

  const owner = await distributionOf(name.replaceAll("-", "::"), service);
  if (owner === "perl") {
    throw refusal("release/not-found", service.file, `\`${name}\` comes with Perl`, "`perl = { };` is all it needs");
  }
  const found = owner === undefined || owner === alike?.distribution ? alike : await newestOf(owner);
  if (found) return found;
  const message = `CPAN has no distribution or module \`${name}\``;
  throw refusal("release/not-found", service.file, message, "check its spelling: letter case matters");
}

/** A release is filed under whoever uploaded it. Mostly that is the author of the newest. */
async function findOlder(newest: Reply, version: string, service: Service): Promise<Reply> {
  const { author, distribution } = newest;
  const shape = z.union([releaseShape(), z.object({ release: releaseShape() })]);
  const filedAs = (steps: readonly string[] | undefined) =>
    steps && request(service, ["v1", "release", ...steps], shape);
  const reply =
    (await filedAs(author ? [author, `${distribution}-${version}`] : undefined)) ??
    (await filedAs(await uploadOf(newest.main_module ?? distribution.replaceAll("-", "::"), version, service)));
  if (reply) return "release" in reply ? reply.release : reply;
  const message = `CPAN has no version ${version} of \`${distribution}\``;
  throw refusal("release/not-found", service.file, message, `the newest is ${newest.version}`);
}

/** The author and the name of the release that holds a version of a module. */
async function uploadOf(module: string, version: string, service: Service): Promise<string[] | undefined> {
  const shape = z.object({ download_url: webAddress() });
  const reply = await request(service, ["v1", "download_url", module], shape, { version: `==${version}` });
  return /\/id\/.\/..\/([^/]+)\/(?:.*\/)?([^/]+?)\.(?:tar\.\w+|tgz|zip)$/.exec(reply?.download_url ?? "")?.slice(1);
}

async function distributionOf(module: string, service: Service): Promise<string | undefined> {
  const reply = await request(service, ["v1", "module", module], z.object({ distribution: distributionName() }));
  return reply?.distribution;
}

/** CPAN lists what a release needs by module, and nixpkgs has distributions. */
async function distributionsOf(modules: readonly string[], service: Service): Promise<string[]> {
  const found = new Set<string>();
  // One at a time, since MetaCPAN asks its users to go gently.
  for (const module of new Set(modules)) {
    if (!comesWithPerl(module)) found.add((await distributionOf(module, service)) ?? module.replaceAll("::", "-"));
  }
  found.delete("perl");
  return [...found].sort();
}
