import type { Setting } from "../../options/setting.ts";
import type { Contents } from "./parts.ts";

export interface Language {
  readonly option: "python" | "perl";
  readonly index: "pypi" | "cpan";
  /** Makes the spellings of one name equal, as the skeleton does. */
  normalise(name: string): string;
  releasesOf(contents: Setting<Contents>): [string, Setting][];
}

export const python: Language = {
  option: "python",
  index: "pypi",
  normalise: (name) => name.toLowerCase().replace(/[_.]/g, "-"),
  releasesOf: (contents) => contents.get("python").get("pypi").entries(),
};

export const perl: Language = {
  option: "perl",
  index: "cpan",
  normalise: (name) => name.toLowerCase().replace(/[-_:]/g, ""),
  releasesOf: (contents) => contents.get("perl").get("cpan").entries(),
};

export const languages = [python, perl];
