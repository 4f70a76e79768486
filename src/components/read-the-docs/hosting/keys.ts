import { type Diagnostic, error, replaceWith, warning } from "../../../diagnostics/diagnostic.ts";
import { suggestion } from "../../../diagnostics/nearest.ts";
import { type Span, textOf } from "../../../diagnostics/source.ts";
import { items, type Member, member, members, scalar, type Yaml } from "../../../project/haskell/yaml-tree.ts";

/** The keys of each section, as readthedocs.org had them in August 2026. It refuses any other. */
const sections: Record<string, readonly string[]> = {
  build: ["os", "tools", "jobs", "commands", "apt_packages"],
  python: ["install"],
  conda: ["environment"],
  sphinx: ["configuration", "builder", "fail_on_warning"],
  mkdocs: ["configuration", "fail_on_warning"],
  submodules: ["include", "exclude", "recursive"],
  search: ["ranking", "ignore"],
};
const topKeys = ["version", "formats", ...Object.keys(sections)];

const retiredKeys = new Map([
  ["python.version", 'remove it, and give the version as `python: "3.13"` under `build.tools`'],
  ["python.system_packages", "remove it, and list what the site needs in a requirements file"],
  ["build.image", "write `os: ubuntu-24.04` in its place"],
]);

const USUAL_OS = "ubuntu-24.04";
const TOOLS = '`tools: { python: "3.13" }`';

/** What is wrong with the keys and values of a .readthedocs.yaml. */
export function checkKeys(root: Yaml): Diagnostic[] {
  return [
    ...unknownKeys(root, "", topKeys),
    ...Object.entries(sections).flatMap(([name, keys]) => checkSection(member(root, name), name, keys)),
    ...checkVersion(root),
    ...checkBuild(root),
    ...checkGenerator(root),
    ...checkChoices(root),
  ];
}

function entry(node: Yaml | undefined, key: string): Member | undefined {
  return node?.kind === "map" ? node.members.get(key) : undefined;
}

/** Where to report what a section lacks: at its key, or else at the file's first. */
function placeOf(root: Yaml, section: string): Span {
  return (entry(root, section) ?? members(root)[0])?.key.span ?? root.span;
}

function missing(span: Span, what: string, help: string): Diagnostic {
  return error("read-the-docs/missing-key", span, `Read the Docs does not build without ${what}`, help);
}

function conflict(span: Span, first: string, second: string): Diagnostic {
  const message = `Read the Docs refuses \`${first}\` together with \`${second}\``;
  return error("read-the-docs/conflicting-keys", span, message, "keep one of them");
}

function unknownKeys(node: Yaml, prefix: string, known: readonly string[]): Diagnostic[] {
  return members(node).flatMap(({ key: { value, span } }) => {
    if (known.includes(value)) return [];
    const help = retiredKeys.get(prefix + value) ?? suggestion(value, known, "key");
    return [error("read-the-docs/unknown-key", span, `Read the Docs refuses the key \`${prefix}${value}\``, help)];
  });
}

function checkSection(node: Yaml | undefined, name: string, keys: readonly string[]): Diagnostic[] {
  if (!node) return [];
  if (node.kind === "map") return unknownKeys(node, `${name}.`, keys);
  const help = `write its keys on indented lines below it, such as \`${keys[0]}:\``;
  return [error("read-the-docs/bad-value", node.span, `\`${name}\` must be a section of keys`, help)];
}

function checkVersion(root: Yaml): Diagnostic[] {
  const version = member(root, "version");
  if (!version) return [missing(placeOf(root, "version"), "`version`", "add the line `version: 2`")];
  if (scalar(version)?.value === "2") return [];
  return [error("read-the-docs/bad-value", version.span, "Read the Docs knows only version 2", "write `version: 2`")];
}

function checkBuild(root: Yaml): Diagnostic[] {
  const build = member(root, "build");
  const place = placeOf(root, "build");
  if (!build) return [missing(place, "`build.os`", `add a section \`build\` with \`os: ${USUAL_OS}\` and ${TOOLS}`)];
  if (build.kind !== "map") return [];

  const os = member(build, "os");
  const tools = members(member(build, "tools"));
  const jobs = members(member(build, "jobs"));
  const commands = items(member(build, "commands"));
  const found = os ? checkOs(os) : [missing(place, "`build.os`", `add \`os: ${USUAL_OS}\` under \`build\``)];
  if (tools.length === 0 && commands.length === 0) {
    found.push(missing(place, "`build.tools` or `build.commands`", `add ${TOOLS} under \`build\``));
  }
  if (jobs.length > 0 && commands.length > 0)
    found.push(conflict(placeOf(build, "jobs"), "build.jobs", "build.commands"));
  return [...found, ...tools.flatMap(checkTool)];
}

function checkOs(node: Yaml): Diagnostic[] {
  const name = scalar(node)?.value ?? "";
  const year = Number(/^ubuntu-(\d[02468])\.04$/.exec(name)?.[1]);
  if (year >= 22 || name === "ubuntu-lts-latest") return [];
  const message = `Read the Docs ${year < 22 ? "no longer has" : "does not have"} this operating system`;
  const fix = replaceWith(node.span, USUAL_OS, `write \`${USUAL_OS}\``, false);
  return [error("read-the-docs/bad-value", node.span, message, fix.title, fix)];
}

function checkTool({ key, value }: Member): Diagnostic[] {
  if (value?.kind !== "text") return [];
  const written = textOf(value.span);
  // A number with an explicit tag, as in `!!str 3.12`, is text.
  const isTagged = value.span.source.text.slice(key.span.end, value.span.start).includes("!");
  if (/^\d+(\.\d+)?$/.test(written) && !isTagged) {
    const fix = replaceWith(value.span, `"${written}"`, `write \`"${written}"\``, true);
    const message = `YAML reads ${written} as a number, and Read the Docs wants the version as text`;
    return [error("read-the-docs/bad-value", value.span, message, fix.title, fix)];
  }
  if (
    key.value !== "python" ||
    /^(2\.7|3|3\.([6-9]|[1-9]\d)|latest|(miniconda|mambaforge|miniforge).*)$/.test(value.value)
  ) {
    return [];
  }
  const message = `Read the Docs is not known to have Python ${value.value}`;
  return [warning("read-the-docs/bad-value", value.span, message, 'name a series, such as `"3.13"`')];
}

function checkGenerator(root: Yaml): Diagnostic[] {
  const [sphinx, mkdocs] = [entry(root, "sphinx"), entry(root, "mkdocs")];
  if (sphinx && mkdocs) return [conflict(mkdocs.key.span, "sphinx", "mkdocs")];
  const build = member(root, "build");
  if (items(member(build, "commands")).length > 0) return [];

  const chosen = sphinx ?? mkdocs;
  const hasOwnSteps = ["create_environment", "install", "build"].some((job) => entry(member(build, "jobs"), job));
  if (chosen?.value ? chosen.value.kind !== "map" || member(chosen.value, "configuration") : hasOwnSteps) return [];
  const [name, file] = mkdocs ? ["mkdocs", "mkdocs.yml"] : ["sphinx", "docs/conf.py"];
  const help = `add it, with the path from the top of the repository: \`${name}: { configuration: ${file} }\``;
  return [missing(placeOf(root, name), `\`${name}.configuration\``, help)];
}

function checkChoices(root: Yaml): Diagnostic[] {
  const among = (node: Yaml | undefined, known: readonly string[], noun: string): Diagnostic[] => {
    if (node?.kind !== "text" || known.includes(node.value)) return [];
    const message = `Read the Docs has no ${noun} \`${node.value}\``;
    return [error("read-the-docs/bad-value", node.span, message, suggestion(node.value, known, noun))];
  };
  const formats = member(root, "formats");
  const found = among(
    member(member(root, "sphinx"), "builder"),
    ["html", "dirhtml", "htmldir", "singlehtml"],
    "builder",
  );
  if (formats?.kind === "list") {
    found.push(...formats.items.flatMap((format) => among(format, ["htmlzip", "pdf", "epub"], "format")));
  } else if (formats && scalar(formats)?.value !== "all") {
    found.push(error("read-the-docs/bad-value", formats.span, "`formats` must be a list, or `all`", "write `[ pdf ]`"));
  }
  return found;
}
