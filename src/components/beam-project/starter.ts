import type { Change } from "../../files/plan.ts";
import { normalPath } from "../../project/open-disk.ts";
import { renderStarter } from "../starters.ts";

export type Kind = "release" | "escript" | "library";

/** Erlang's keywords, and the applications and common modules of Erlang and Elixir. */
const taken = new Set(
  `after and andalso band begin bnot bor bsl bsr bxor case catch cond div else end fun if let maybe not of or orelse
  receive rem try when xor true false nil agent application array atom base calendar code compiler config crypto date
  dict eex elixir enum erlang erts ets eunit ex_unit file float function iex inets init integer io json kernel keyword
  list lists logger macro map maps math mix mnesia module node os path port process queue rand range rebar record regex
  registry sasl sets shell ssh ssl stdlib stream string supervisor sys system task time timer tools tuple uri user
  version`.split(/\s+/),
);

/** A name that works as an atom, a module and a file in both languages. */
export function applicationName(text: string): string {
  const words = text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ["app"];
  const name = words
    .join("_")
    .replace(/^(?=\d)/, "app_")
    .slice(0, 60);
  return taken.has(name) ? `${name}_app` : name;
}

/** The file for each template. */
function layout(tool: string, kind: Kind, name: string): Record<string, string> {
  const isRelease = kind === "release";
  if (tool === "mix") {
    return {
      "mix.exs": "mix.exs",
      "formatter.exs": ".formatter.exs",
      "module.ex": `lib/${name}.ex`,
      ...(isRelease && { "application.ex": `lib/${name}/application.ex` }),
      "test.exs": `test/${name}_test.exs`,
      "test_helper.exs": "test/test_helper.exs",
    };
  }
  return {
    "rebar.config": "rebar.config",
    "app.src": `src/${name}.app.src`,
    "module.erl": `src/${name}.erl`,
    ...(isRelease && { "application.erl": `src/${name}_server.erl`, "vm.args": "config/vm.args" }),
    "tests.erl": `test/${name}_tests.erl`,
  };
}

export function starterFiles(
  tool: string,
  kind: Kind,
  about: { name: string; description: string },
  folder: string,
): Change[] {
  const module = about.name.replace(/(?:^|_+)(.?)/g, (_, letter: string) => letter.toUpperCase());
  return Object.entries(layout(tool, kind, about.name)).map(([template, path]) => ({
    kind: "write",
    path: normalPath(`${folder}/${path}`),
    text: renderStarter(`${tool}/${template}`, { ...about, module, kind }),
  }));
}
