import { type Offer, shellQuoted } from "./words.ts";

/** It needs nothing from the bash-completion package, and works in macOS's bash 3.2. */
export function bashCompletions(offers: readonly Offer[]): string {
  const names = offers.map(({ name }) => name).join(" ");
  return `_iog_flake() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD - 1]} command=\${COMP_WORDS[1]}
  local flags='' words='' folders='' first=2
  if [[ \${COMP_WORDS[0]} == *create-iog-flake ]]; then
    command=init first=1
  elif ((COMP_CWORD == 1)); then
    command=''
  fi
  # Bash splits --flag=value into three words.
  if [[ $word == = ]]; then
    word=''
  elif [[ $before == = ]]; then
    before=\${COMP_WORDS[COMP_CWORD - 2]}
  fi
  case $command in
  '') flags='--help --version' words=${shellQuoted(names)} ;;
${offers.map(commandCase).join("\n")}
  esac
  COMPREPLY=()
  local candidate
  if [[ $word == -* ]]; then
    words=$flags folders=''
  fi
  while IFS= read -r candidate; do COMPREPLY+=("$candidate"); done < <(
    compgen -W "$words" -- "$word"
    [[ -z $folders ]] || compgen -d -- "$word"
  )
  [[ -z $folders ]] || compopt -o filenames 2>/dev/null || true
}
complete -F _iog_flake iog-flake create-iog-flake
`;
}

function commandCase({ name, flags, words, takesFolder }: Offer): string {
  const values = flags.flatMap(({ long, takes }) => {
    if (takes === undefined) return [];
    const offered = typeof takes === "string" ? "" : `words=${shellQuoted(takes.join(" "))} `;
    return [`    --${long}) ${takes === "folder" ? "folders=yes " : offered};;`];
  });
  const folders = takesFolder ? "folders=yes" : ":";
  const operands =
    words.length > 0
      ? `if ((COMP_CWORD == first)); then words=${shellQuoted(words.join(" "))}; else ${folders}; fi`
      : folders;
  return [
    `  ${name})`,
    `    flags=${shellQuoted(flags.map(({ long }) => `--${long}`).join(" "))}`,
    "    case $before in",
    ...values,
    `    *) ${operands} ;;`,
    "    esac",
    "    ;;",
  ].join("\n");
}
