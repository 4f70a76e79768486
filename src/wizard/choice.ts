import { type Catalogue, isAnswered, requireFlagsOf, withImplied } from "./catalogue.ts";
import { type Interview, WrongAnswer } from "./interview.ts";
import { withoutQuestion, withQuestion } from "./questions.ts";

/** What a flake can consist of. A `--with` that names one of these is the whole list; any other adds to the usual. */
const foundations = ["config", "haskell-project", "beam-project", "shell"];

const isWholeList = (names: readonly string[]) => names.some((name) => foundations.includes(name));

/** The components whose files will be written, in the registry's order. `config` is always one. */
export async function chooseComponents(
  catalogue: Catalogue,
  suggested: readonly string[],
  interview: Interview,
): Promise<string[]> {
  const leftOut = await interview.ask(withoutQuestion, []);
  const flagged = catalogue.filter(({ scaffold }) => scaffold.questions.some((one) => isAnswered(one, interview)));
  const usual = [...suggested, ...flagged.map(({ component }) => component.name)].filter(
    (name) => name !== "config" && !leftOut.includes(name),
  );
  const choices = withoutQuestion.choices.filter(({ value }) => !leftOut.includes(value));
  const isGiven = interview.flagFor(withQuestion) !== undefined;
  const named = await interview.ask(isGiven ? withQuestion : { ...withQuestion, choices }, usual);
  const wanted = withImplied(["config", ...named, ...(isGiven && !isWholeList(named) ? usual : [])]);

  const both = leftOut.find((name) => wanted.has(name));
  if (both) {
    const help = named.includes(both) ? "name it in only one of them" : "leave out the component that needs it too";
    throw new WrongAnswer(`\`--without\` leaves out ${both}, which the other choices bring in`, help);
  }
  requireFlagsOf([...wanted], catalogue, interview);
  // The command that replays this run names the whole list, so it does not depend on what is detected.
  const listed = [...wanted].filter((name) => name !== "config");
  interview.decisions.delete(withoutQuestion.flag);
  interview.decisions.set(withQuestion.flag, isWholeList(listed) ? listed : [...wanted]);
  return [...wanted];
}
