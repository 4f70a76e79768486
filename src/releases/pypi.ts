/** PyPI's JSON API: `/pypi/NAME/json` and `/pypi/NAME/VERSION/json`. */
import * as z from "zod/mini";
import { python } from "../components/shell/release-names.ts";
import { listed } from "../diagnostics/nearest.ts";
import { environmentsFor, holds } from "./markers.ts";
import { type Release, refusal, type Service, sriHash, versionPattern, type Wanted } from "./release.ts";
import { request, sha256, webAddress } from "./request.ts";

const replyShape = () =>
  z.object({
    info: z.object({
      name: z.string().check(z.regex(/^[A-Za-z0-9][\w.-]*$/)),
      version: z.string().check(z.regex(versionPattern)),
      requires_dist: z.nullish(z.array(z.string())),
    }),
    urls: z.array(
      z.object({
        filename: z.string(),
        packagetype: z.string(),
        url: webAddress(),
        digests: z.object({ sha256: sha256() }),
        yanked: z.optional(z.boolean()),
      }),
    ),
  });

type File = z.infer<ReturnType<typeof replyShape>>["urls"][number];

/** `pythonVersion`, such as `3.13`, decides which requirements apply. */
export async function lookUpPypi(wanted: Wanted, service: Service, pythonVersion: string): Promise<Release> {
  const steps = ["pypi", wanted.name, ...(wanted.version ? [wanted.version] : []), "json"];
  const reply = await request(service, steps, replyShape());
  if (!reply) throw await notFound(wanted, service);

  const { name, version, requires_dist } = reply.info;
  const file = chooseFile(reply.urls.filter(({ yanked }) => !yanked)) ?? chooseFile(reply.urls);
  if (!file) {
    const message = `\`${name}\` ${version} has neither a source archive nor a wheel for every system`;
    const help = `see whether nixpkgs has it, by putting \`"${python.normalise(name)}"\` in \`python.packages\``;
    throw refusal("release/no-file", service.file, message, help);
  }

  const { always, sometimes } = readRequirements(requires_dist ?? [], pythonVersion);
  const notes = [
    file.yanked && "its authors have withdrawn (yanked) this release",
    file.packagetype === "sdist" &&
      "it is built from source with setuptools: set `buildSystem` if its pyproject.toml asks for something else",
    sometimes.length > 0 && `on some systems it also needs ${listed(sometimes)}, which you have to add yourself`,
  ];
  return {
    name: python.normalise(name),
    version,
    url: file.url,
    hash: sriHash(file.digests.sha256),
    dependencies: always.filter((dependency) => dependency !== python.normalise(name)),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

async function notFound({ name, version }: Wanted, service: Service): Promise<Error> {
  const newest = version && (await request(service, ["pypi", name, "json"], replyShape()))?.info.version;
  return newest
    ? refusal(
        "release/not-found",
        service.file,
        `PyPI has no version ${version} of \`${name}\``,
        `the newest is ${newest}`,
      )
    : refusal("release/not-found", service.file, `PyPI has no project \`${name}\``, "check its spelling");
}

/** A wheel of pure Python needs no build tools, which PyPI does not list. Any other wheel is for one system only. */
function chooseFile(files: readonly File[]): File | undefined {
  return (
    files.find(({ filename }) => /-(py\d+\.)*py3\d*(\.py\d+)*-none-any\.whl$/.test(filename)) ??
    files.find(({ packagetype }) => packagetype === "sdist")
  );
}

function readRequirements(requirements: readonly string[], pythonVersion: string) {
  const environments = environmentsFor(pythonVersion);
  // One name may be listed several times, with a different version for each system.
  const markers = new Map<string, (string | undefined)[]>();
  for (const requirement of requirements) {
    const [, name, marker] = /^\s*([A-Za-z0-9][\w.-]*)[^;]*(?:;(.*))?$/s.exec(requirement) ?? [];
    if (name) markers.set(python.normalise(name), [...(markers.get(python.normalise(name)) ?? []), marker]);
  }
  const always: string[] = [];
  const sometimes: string[] = [];
  for (const [name, conditions] of markers) {
    const needing = environments.filter((environment) => conditions.some((one) => !one || holds(one, environment)));
    if (needing.length > 0) (needing.length === environments.length ? always : sometimes).push(name);
  }
  return { always, sometimes };
}
