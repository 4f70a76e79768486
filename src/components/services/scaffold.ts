import { printNix } from "../../nix/print.ts";
import type { Disk } from "../../project/disk.ts";
import type { ConfirmQuestion, ListQuestion, Scaffold } from "../scaffold.ts";

const which: ListQuestion = {
  kind: "list",
  flag: "services",
  message: "Which services does it need?",
  choices: [
    { value: "postgres", hint: "PostgreSQL" },
    { value: "redis", hint: "Redis" },
  ],
  mayBeEmpty: true,
};

const autoStart: ConfirmQuestion = {
  kind: "confirm",
  flag: "auto-start",
  message: "Start them whenever the shell is entered?",
};

const images = { postgres: /^[ \t]*image:.*\b(postgres|postgis)/m, redis: /^[ \t]*image:.*\b(redis|valkey)/m };

/** The servers that a Compose file runs. */
function composed(disk: Disk): { file: string; servers: string[] } | undefined {
  const names = ["compose.yaml", "compose.yml", "docker-compose.yaml", "docker-compose.yml"];
  const file = names.map((name) => disk.text(name)).find(Boolean);
  const servers = Object.entries(images).flatMap(([name, image]) => (image.test(file?.text ?? "") ? [name] : []));
  return file && servers.length > 0 ? { file: file.path, servers } : undefined;
}

function databaseName(project: string): string {
  const words = project.toLowerCase().match(/[a-z][a-z0-9]*/g) ?? ["app"];
  return words.join("_").slice(0, 63);
}

export const scaffold: Scaffold = {
  questions: [which, autoStart],
  detect(disk) {
    const found = composed(disk);
    return { suggested: false, findings: found ? [`${found.servers.join(" and ")} in ${found.file}`] : [] };
  },
  async create({ ask, chosen, disk, name }) {
    const servers = await ask(which, composed(disk)?.servers ?? ["postgres"]);
    const settings = {
      postgres: servers.includes("postgres") ? { databases: [databaseName(name)] } : undefined,
      redis: servers.includes("redis") ? { enable: true } : undefined,
      autoStart: (await ask(autoStart, false)) || undefined,
    };
    const heading = "# Servers for development and tests. `iog-flake explain services` lists the options.";
    const command = chosen.has("shell") ? "nix develop -c services up" : "nix run .#services -- up";
    return {
      settings: `${heading}\n${printNix(settings, 0, { dotted: true })}\n`,
      ignore: [".services/"],
      nextSteps: [{ command, purpose: "start the services" }],
    };
  },
};
