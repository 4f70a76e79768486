import type { Offer, Spelling } from "./words.ts";

export function fishCompletions(offers: readonly Offer[]): string {
  const lines = [
    "complete -c iog-flake -f",
    "complete -c create-iog-flake -f",
    ...offers.map(
      ({ name, summary }) => `complete -c iog-flake -n __fish_use_subcommand -a ${name} -d ${quoted(summary)}`,
    ),
    ...offers.flatMap((offer) =>
      linesFor(`complete -c iog-flake -n '__fish_seen_subcommand_from ${offer.name}'`, offer),
    ),
    ...offers.filter(({ name }) => name === "init").flatMap((offer) => linesFor("complete -c create-iog-flake", offer)),
  ];
  return `${lines.join("\n")}\n`;
}

const folders = "-a '(__fish_complete_directories)'";

function linesFor(start: string, { flags, words, takesFolder }: Offer): string[] {
  return [
    ...flags.map((flag) => `${start} ${flagArguments(flag)}`),
    ...(words.length > 0 ? [`${start} -a ${quoted(words.join(" "))}`] : []),
    ...(takesFolder ? [`${start} ${folders}`] : []),
  ];
}

function flagArguments({ long, short, description, takes }: Spelling): string {
  const value = takes === "folder" ? folders : typeof takes === "object" && `-a ${quoted(takes.join(" "))}`;
  return [short && `-s ${short}`, `-l ${long}`, takes && "-x", value, `-d ${quoted(description)}`]
    .filter(Boolean)
    .join(" ");
}

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}
