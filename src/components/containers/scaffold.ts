import { listed } from "../../diagnostics/nearest.ts";
import { printNix } from "../../nix/print.ts";
import { type Executable, executablesOf } from "../haskell-project/facts.ts";
import type { ListQuestion, Scaffold } from "../scaffold.ts";

const images: ListQuestion = {
  kind: "list",
  flag: "images",
  message: "Which executables get a container image?",
  choices: [],
  mayBeEmpty: true,
  validate: (name) => (/^[\w.:-]+$/.test(name) ? undefined : "name an executable, as `hello` or `package:exe:hello`"),
};

const heading = "# Container images, on Linux. `iog-flake explain containers` lists the options.";
const example = '# For example: images.hello = { executable = "hello"; ports = [ 8080 ]; };';

/** An image is named after its executable, and after the package too where that is needed to tell two apart. */
function imageFor(key: string, { name, package: pkg }: Executable): [string, { executable?: string }] {
  const words = (key === name ? name : `${pkg.name.value}-${name}`).match(/[A-Za-z0-9]+/g) ?? ["image"];
  const image = words.join("-");
  return [image, image === key ? {} : { executable: key }];
}

export const scaffold: Scaffold = {
  questions: [images],
  detect: () => ({ suggested: false }),

  async create({ ask, workspace }) {
    const { all, names } = executablesOf(workspace);
    const byKey = new Map(all.map((one) => [names.includes(one.name) ? one.name : one.id, one]));
    const keys = [...byKey.keys()];
    const question: ListQuestion = {
      ...images,
      flagOnly: keys.length < 2,
      choices: keys.map((value) => ({ value })),
      validate: (name) =>
        names.includes(name) ? undefined : `\`${name}\` is not one of the project's executables: ${listed(keys)}`,
    };
    const chosen = (await ask(question, keys)).flatMap((answer) =>
      [...byKey].filter(([key, { id }]) => answer === key || answer === id).map(([key, one]) => imageFor(key, one)),
    );

    const [first] = chosen;
    if (!first) return { settings: `${heading}\n${example}\n{ }\n` };
    return {
      settings: `${heading}\n${printNix({ images: Object.fromEntries(chosen) }, 0, { dotted: true })}\n`,
      nextSteps: [{ command: `nix build .#${first[0]}-image`, purpose: "build an image, for `docker load < result`" }],
    };
  },
};
