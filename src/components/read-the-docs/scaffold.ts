import { posix } from "node:path";
import type { Change } from "../../files/plan.ts";
import { nixPath, printNix } from "../../nix/print.ts";
import type { ConfirmQuestion, Scaffold, ScaffoldContext, TextQuestion } from "../scaffold.ts";
import { renderStarter } from "../starters.ts";
import { extensionsIn } from "./extensions.ts";
import { readHostingFile } from "./hosting/file.ts";
import { options } from "./schema.ts";
import { findSite, isSite } from "./sites.ts";

const usualFolder = String(options.options.siteDir?.default);

const siteDir: TextQuestion = {
  kind: "text",
  flag: "site-dir",
  message: "Which folder holds the documentation site?",
  validate: (folder) =>
    /^(\/|\.\.?(\/|$))|[\p{Cc}\\]/u.test(posix.normalize(folder))
      ? "name a folder inside the project, such as `docs`"
      : undefined,
};

const haddock: ConfirmQuestion = {
  kind: "confirm",
  flag: "haddock",
  message: "Put the packages' Haddock in the site?",
};

/** The starter files that the project lacks. A site that is there already is left as it is. */
function starterFiles(
  { disk, name, description }: ScaffoldContext,
  folder: string,
  packages: readonly string[],
): Change[] {
  const isNew = !isSite(disk, folder);
  const needsHosting = !readHostingFile(disk);
  const title = name.trim() || "Documentation";
  const starters: [path: string, template: string, wanted: boolean][] = [
    [`${folder}/conf.py`, "conf.py", isNew],
    [`${folder}/index.rst`, "index.rst", isNew],
    [`${folder}/requirements.txt`, "requirements.txt", needsHosting],
    [".readthedocs.yaml", "readthedocs.yaml", needsHosting],
  ];
  return starters
    .filter(([path, , wanted]) => wanted && !disk.kind(path))
    .map(([path, template]) => {
      const text = renderStarter(`read-the-docs/${template}`, { title, description, folder, packages });
      return { kind: "write", path: posix.normalize(path), text: template === "index.rst" ? underlined(text) : text };
    });
}

/** A title's underline must be as wide as the title is once escaped, where a character may take two columns. */
function underlined(page: string): string {
  return page.replace(
    /^(.*)\n=+\n/,
    (_, title: string) => `${title}\n${"=".repeat(Math.max(4, Buffer.byteLength(title)))}\n`,
  );
}

export const scaffold: Scaffold = {
  questions: [siteDir, haddock],
  detect(disk) {
    const site = findSite(disk);
    return site === undefined ? { suggested: false } : { suggested: true, findings: [`a Sphinx site in ${site}`] };
  },
  async create(context) {
    const { disk, ask, chosen } = context;
    const found = findSite(disk);
    const free = [usualFolder, "doc", "site"].find((folder) => disk.kind(folder) !== "file") ?? usualFolder;
    const folder = found === "." ? found : posix.join(await ask(siteDir, found ?? free), ".").replace(/\/$/, "");
    const withHaddock = chosen.has("haskell-project") && (await ask(haddock, false));

    const { packages, others } = extensionsIn(disk.text(`${folder}/conf.py`)?.text ?? "");
    const settings = printNix({
      siteDir: folder === usualFolder ? undefined : nixPath(posix.relative(context.folder, folder) || "."),
      pythonPackages: packages.length > 0 ? packages : undefined,
      haddock: withHaddock ? { enable: true } : undefined,
    });
    const comments = [
      "The documentation site. `iog-flake explain read-the-docs` lists the options.",
      ...(others.length > 0
        ? [`conf.py also uses ${others.join(", ")}. Add any that is not your own to \`pythonPackages\`.`]
        : []),
    ];
    return {
      settings: `${comments.map((line) => `# ${line}\n`).join("")}${settings}\n`,
      files: starterFiles(context, folder, packages),
      ignore: ["_build/"],
      nextSteps: [
        chosen.has("shell")
          ? { command: "nix develop -c serve-docs", purpose: "read the documentation site" }
          : { command: "nix build .#read-the-docs-site", purpose: "build the documentation site" },
      ],
    };
  },
};
