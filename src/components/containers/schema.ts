import * as z from "zod";
import {
  anyValue,
  describeOptions,
  enableOption,
  matching,
  nixPackage,
  offering,
  option,
  withRenamed,
} from "../../options/declare.ts";
import type { Setting } from "../../options/setting.ts";

const repository = matching(
  /^([A-Za-z0-9.-]+(:[0-9]+)?\/)?[a-z0-9]+(([./]|__?|-+)[a-z0-9]+)*$/,
  "a name in lower case with no tag, such as hello or ghcr.io/acme/hello",
);

const port = z.union([
  z.number().min(1).max(65535),
  matching(/^[1-9][0-9]*\/(tcp|udp|sctp)$/, 'a port with its protocol, such as "53/udp"'),
]);

const image = withRenamed(
  z.strictObject({
    executable: option(
      z.union([offering("executable"), nixPackage()]).optional(),
      "What the image runs: an executable of the Haskell project, by name, or any package. With no Haskell project, a name is one in nixpkgs.",
      { example: '"hello"', defaultText: "the executable with the image's name" },
    ),
    args: option(z.array(z.string()).default([]), "Arguments for the executable, unless `docker run` gives others.", {
      example: '[ "serve" "--port=8080" ]',
    }),
    packages: option(z.array(nixPackage()).default([]), "More programs for the image's `/bin`.", {
      example: '[ "bashInteractive" "coreutils" ]',
    }),
    env: option(
      z
        .record(matching(/^[^=]+$/, "a name with no = in it"), z.union([z.string(), z.number(), nixPackage()]))
        .default({}),
      "Environment variables, besides `PATH`, `LANG` and `SSL_CERT_FILE`.",
      { example: '{ LOG_LEVEL = "info"; }' },
    ),
    ports: option(z.array(port).default([]), "The ports that it listens on. A number is a TCP port.", {
      example: '[ 8080 "53/udp" ]',
    }),
    user: option(z.string().optional(), "Who runs the executable: `nobody`, or a numeric id.", {
      example: '"nobody"',
      defaultText: "root",
    }),
    name: option(repository.optional(), "The name that Docker knows the image by.", {
      example: '"ghcr.io/acme/hello"',
      defaultText: "its name under `images`, in lower case",
    }),
    tag: option(
      matching(/^[A-Za-z0-9_][A-Za-z0-9_.-]{0,127}$/, "at most 128 letters, digits, _, . and -").default("latest"),
      "The image's tag.",
      { example: '"1.0"' },
    ),
    description: option(z.string().optional(), "The label `org.opencontainers.image.description`.", {
      example: '"Greets the world"',
    }),
    sourceUrl: option(z.string().optional(), "The label `org.opencontainers.image.source`.", {
      example: '"https://github.com/acme/hello"',
    }),
    labels: option(z.record(z.string(), z.string()).default({}), "Any other labels.", {
      example: '{ "org.opencontainers.image.vendor" = "Acme"; }',
    }),
    extraArgs: option(
      z.record(z.string(), anyValue()).default({}),
      "Raw arguments for nixpkgs' `dockerTools.buildLayeredImage`. They have the last word, and `config` is merged.",
      { example: '{ config.WorkingDir = "/tmp"; }' },
    ),
  }),
  { exe: { to: "executable" } },
);

const inImage = (name: string) => ({ help: `use \`images.<name>.${name}\`` });

export const schema = withRenamed(
  z.strictObject({
    enable: enableOption("the container images"),
    images: option(
      z
        .record(matching(/^[A-Za-z0-9]+([._-][A-Za-z0-9]+)*$/, "letters and digits, joined by -, _ or ."), image)
        .default({}),
      "The images. Each becomes the package `<name>-image`, on Linux systems.",
      { example: "{ hello.ports = [ 8080 ]; }" },
    ),
  }),
  {
    exe: inImage("executable"),
    name: inImage("name"),
    description: inImage("description"),
    sourceUrl: inImage("sourceUrl"),
    packages: inImage("packages"),
  },
);

export const options = describeOptions(schema);

export type ContainersOptions = z.output<typeof schema>;
export type ContainersSettings = Setting<ContainersOptions>;
export type ImageSettings = Setting<ContainersOptions["images"][string]>;
