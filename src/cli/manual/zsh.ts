import { type Offer, type Spelling, shellQuoted } from "./words.ts";

/** It works both as a file named `_iog-flake` on `fpath` and when sourced. */
export function zshCompletions(offers: readonly Offer[]): string {
  const described = offers.map(({ name, summary }) => `      ${shellQuoted(`${name}:${summary}`)}`);
  return `#compdef iog-flake create-iog-flake

_iog-flake() {
  local command=init
  if [[ $service == iog-flake ]] && ((CURRENT == 2)); then
    local -a choices=(
${described.join("\n")}
    )
    _describe command choices
    return
  elif [[ $service == iog-flake ]]; then
    shift words
    ((CURRENT--))
    command=$words[1]
  fi
  case $command in
${offers.map(commandCase).join("\n")}
  esac
}

if [[ $funcstack[1] == _iog-flake ]]; then
  _iog-flake "$@"
else
  compdef _iog-flake iog-flake create-iog-flake
fi
`;
}

function commandCase({ name, flags, words, takesFolder }: Offer): string {
  const specs = [
    ...flags.map(flagSpec),
    ...(words.length > 0 ? [`1:name:(${words.map(escaped).join(" ")})`] : []),
    ...(takesFolder ? ["*:folder:_files -/"] : []),
  ];
  return `  ${name})\n    _arguments \\\n${specs.map((spec) => `      ${shellQuoted(spec)}`).join(" \\\n")}\n    ;;`;
}

function flagSpec({ long, description, takes }: Spelling): string {
  if (takes === undefined) return `--${long}[${escaped(description)}]`;
  const action = takes === "folder" ? "_files -/" : takes === "text" ? " " : `(${takes.map(escaped).join(" ")})`;
  return `--${long}=[${escaped(description)}]:${long}:${action}`;
}

function escaped(text: string): string {
  return text.replace(/[[\]:\\`$]/g, "\\$&");
}
