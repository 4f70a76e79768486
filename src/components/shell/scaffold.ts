import { printNix } from "../../nix/print.ts";
import type { Disk } from "../../project/disk.ts";
import type { ConfirmQuestion, ListQuestion, Scaffold, TextQuestion } from "../scaffold.ts";
import { commonTools } from "./known-tools.ts";

const tools: ListQuestion = {
  kind: "list",
  flag: "tools",
  message: "Which Haskell tools should the shell have?",
  choices: Object.entries(commonTools).map(([value, hint]) => ({ value, hint })),
  mayBeEmpty: true,
  validate: (tool) =>
    /^[A-Za-z0-9][\w-]*(@(latest|\d+(\.\d+)*))?$/.test(tool)
      ? undefined
      : "write a tool's name on Hackage, with a version if you like: `hlint` or `hlint@3.8`",
};

const wordsOf = (answer: string) => [...new Set(answer.split(/[\s,]+/).filter(Boolean))];

const packages: TextQuestion = {
  kind: "text",
  flag: "packages",
  message: "Any other packages from nixpkgs? (such as: jq, postgresql)",
  validate(answer) {
    const odd = wordsOf(answer).find((name) => !/^[\w+'-]+(\.[\w+'-]+)*$/.test(name));
    return odd && `\`${odd}\` is not the name of a package: write names such as \`jq\`, with commas between them`;
  },
};

const python: ConfirmQuestion = { kind: "confirm", flag: "python", message: "Add Python to the shell?" };
const perl: ConfirmQuestion = { kind: "confirm", flag: "perl", message: "Add Perl to the shell?" };

const signs = {
  Python: /^(pyproject\.toml|requirements.*\.txt|Pipfile|.+\.py)$/,
  Perl: /^(cpanfile|Makefile\.PL|Build\.PL|dist\.ini|.+\.p[lm])$/,
};

/** A file that shows a language to be in use, at the top of the project or among its scripts. */
function signOf(language: keyof typeof signs, disk: Disk): string | undefined {
  for (const folder of [".", "scripts", "bin"]) {
    const name = disk.list(folder).find((name) => signs[language].test(name));
    if (name) return folder === "." ? name : `${folder}/${name}`;
  }
  return undefined;
}

export const scaffold: Scaffold = {
  questions: [tools, packages, python, perl],

  detect: (disk) => ({
    suggested: true,
    findings: (["Python", "Perl"] as const).flatMap((language) => {
      const sign = signOf(language, disk);
      return sign ? [`${language} (${sign})`] : [];
    }),
  }),

  async create({ ask, chosen, disk }) {
    const hasHaskell = chosen.has("haskell-project");
    const chosenTools = await ask(
      { ...tools, flagOnly: !hasHaskell },
      hasHaskell ? ["cabal", "haskell-language-server"] : [],
    );
    const chosenPackages = wordsOf(await ask(packages, "")).map((name) => name.replace(/^pkgs\./, ""));
    const askLanguage = async (question: ConfirmQuestion, sign: string | undefined) =>
      (await ask({ ...question, flagOnly: !sign }, sign !== undefined)) ? { packages: [] } : undefined;

    const versions = chosenTools.map((tool) => tool.split("@")).map(([name, version]) => [name, version ?? "latest"]);
    const settings = printNix(
      {
        tools: versions.length > 0 ? Object.fromEntries(versions) : undefined,
        packages: chosenPackages.length > 0 ? chosenPackages : undefined,
        python: await askLanguage(python, signOf("Python", disk)),
        perl: await askLanguage(perl, signOf("Perl", disk)),
      },
      0,
      { dotted: true },
    );
    return {
      settings: `# The development shell. \`iog-flake explain shell\` lists the options.\n${settings}\n`,
      nextSteps: [{ command: "nix develop", purpose: "enter the shell" }],
    };
  },
};
