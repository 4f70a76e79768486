import * as z from "zod";
import { anyValue, nixPath, option } from "../../../options/declare.ts";

/** The options of `executables.<name>`. */
export const executableSchema = z.strictObject({
  manPages: option(z.array(nixPath()).default([]), "Man pages to install with the executable.", {
    example: "[ ../man/hello.1 ]",
  }),
  completions: option(anyValue().optional(), "Shell completions to install with the executable.", {
    example: '"optparse-applicative"',
  }),
});
