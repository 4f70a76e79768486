/** The wizard's own questions. Those of a component are in its scaffold.ts. */
import { registry } from "../components/registry.ts";
import type { ConfirmQuestion, ListQuestion, TextQuestion } from "../components/scaffold.ts";
import { pathMistake } from "../project/settings-schema.ts";

export const nameQuestion: TextQuestion = {
  kind: "text",
  flag: "name",
  message: "What is the project called?",
  validate: (name) => (name.trim() === "" ? "give the project a name, such as `my-project`" : undefined),
};

export const descriptionQuestion: TextQuestion = {
  kind: "text",
  flag: "description",
  message: "What does it do, in one line?",
};

export const withQuestion: ListQuestion = {
  kind: "list",
  flag: "with",
  message: "What should the flake have?",
  choices: registry.map(({ name, summary }) => ({ value: name, hint: summary })),
};

export const withoutQuestion: ListQuestion = {
  ...withQuestion,
  flag: "without",
  message: "Components to leave out",
  choices: withQuestion.choices.filter(({ value }) => value !== "config"),
  mayBeEmpty: true,
  flagOnly: true,
};

export const folderQuestion: TextQuestion = {
  kind: "text",
  flag: "folder",
  message: "Which folder should hold the flake's files?",
  validate: (folder) => pathMistake(folder, false)?.join(": "),
};

export const envrcQuestion: ConfirmQuestion = {
  kind: "confirm",
  flag: "envrc",
  message: "Let direnv enter the shell, with an .envrc?",
};

export const gitQuestion: ConfirmQuestion = {
  kind: "confirm",
  flag: "git",
  message: "Make it a git repository?",
};
