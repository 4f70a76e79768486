import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { suggestion } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import type { Workspace } from "../workspace.ts";
import { checkServers } from "./server-rules.ts";
import { isOn, type Process, type Services, servers } from "./settings.ts";

type Processes = ReadonlyMap<string, Setting<Process>>;

export function checkServices(settings: Setting<Services>, workspace: Workspace): Diagnostic[] {
  const all = settings.get("processes").entries();
  const processes: Processes = new Map(all.filter(([, process]) => isOn(process) !== false));
  return [
    ...checkServers(settings),
    ...checkPorts(settings, processes),
    ...[...processes].flatMap(([name, process]) => [
      ...checkProcess(name, process, settings),
      ...checkDependencies(process, settings, processes),
    ]),
    ...checkCycles(processes),
    ...checkDataDir(settings.get("dataDir"), workspace),
    ...checkAutoStart(settings.get("autoStart"), workspace),
  ];
}

function checkPorts(settings: Setting<Services>, processes: Processes): Diagnostic[] {
  const services: [string, Setting][] = servers.map((name) => [name, settings.get(name)]);
  const users = new Map<unknown, string>();
  return [...services, ...processes].flatMap(([name, service]) => {
    const port = service.get("port");
    if (!isOn(service) || port.value === undefined) return [];
    const other = users.get(port.value);
    users.set(port.value, other ?? name);
    if (other === undefined) return [];
    const message = `\`${other}\` and \`${name}\` both use port ${port.value}`;
    return [error("services/port-clash", port.span, message, "give one of them another port")];
  });
}

function checkProcess(name: string, process: Setting<Process>, settings: Setting<Services>): Diagnostic[] {
  const found: Diagnostic[] = [];
  const server = servers.find((one) => one === name);
  if (server && isOn(settings.get(server)) && isOn(process)) {
    found.push(error("services/name-clash", process.key, `\`${name}\` is a service already`, "rename the process"));
  }
  const ready = process.get("ready");
  const port = process.get("port");
  if (process.get("oneShot").value && ready.given) {
    const message = `\`${name}\` is ready when it has ended, so \`ready\` is never used`;
    found.push(warning("services/unused-option", ready.key, message, "remove `ready` or `oneShot`"));
  } else if (ready.get("http").value !== undefined && port.decided && port.value === undefined) {
    const message = `\`ready.http\` needs to know the port of \`${name}\``;
    found.push(error("services/missing-port", ready.get("http").key, message, "set `port` beside `command`"));
  }
  return found;
}

function checkDependencies(process: Setting<Process>, settings: Setting<Services>, processes: Processes): Diagnostic[] {
  const written = settings.get("processes");
  return process
    .get("dependsOn")
    .items()
    .flatMap(({ value: name, span }) => {
      if (name === undefined || processes.has(name) || !written.complete) return [];
      const server = servers.find((one) => one === name);
      if (server && isOn(settings.get(server)) !== false) return [];
      if (server || written.get(name).given) {
        const help = `set \`${server ?? `processes.${name}`}.enable = true;\`, or remove it here`;
        return [error("services/unknown-service", span, `\`${name}\` is not turned on`, help)];
      }
      const known = [...servers.filter((one) => isOn(settings.get(one)) !== false), ...processes.keys()];
      return [
        error("services/unknown-service", span, `\`${name}\` is not a service`, suggestion(name, known, "service")),
      ];
    });
}

function checkCycles(processes: Processes): Diagnostic[] {
  const found: Diagnostic[] = [];
  const seen = new Set<string>();
  const trail: string[] = [];
  const visit = (name: string) => {
    const process = processes.get(name);
    if (!process || !isOn(process) || seen.has(name)) return;
    seen.add(name);
    trail.push(name);
    for (const { value, span, certain } of process.get("dependsOn").items()) {
      if (value === undefined || !certain) continue;
      const start = seen.has(value) ? trail.indexOf(value) : -1;
      if (start < 0) visit(value);
      else {
        const message = `\`dependsOn\` goes round in a circle: ${[...trail.slice(start), value].join(" -> ")}`;
        found.push(error("services/dependency-cycle", span, message, "remove one of these dependencies"));
      }
    }
    trail.pop();
  };
  for (const name of processes.keys()) visit(name);
  return found;
}

/** `services reset` deletes below this folder, and the folder tells git to ignore all of it. */
function checkDataDir({ value: folder, span, given }: Setting<string>, { disk }: Workspace): Diagnostic[] {
  if (folder === undefined) return [];
  const help = 'choose a new folder inside the project, such as ".services"';
  const steps = folder.split("/").filter((step) => step !== "" && step !== ".");
  if (/^[/~$]/.test(folder) || steps.length === 0 || steps.includes("..")) {
    return [error("services/data-folder", span, `\`${folder}\` is not a folder inside the project`, help)];
  }
  const path = steps.join("/");
  const names = disk.list(path).filter((name) => name !== ".gitignore" && name !== ".DS_Store");
  if (disk.kind(path) !== "file" && (names.length === 0 || names.includes("run"))) return [];
  const advice = given ? help : "set `dataDir` to a new folder";
  return [error("services/data-folder", span, `\`${folder}\` is in use for something else`, advice)];
}

function checkAutoStart(autoStart: Setting<boolean>, workspace: Workspace): Diagnostic[] {
  if (!autoStart.value || workspace.uses("shell")) return [];
  const message = "`autoStart` has no effect, because the flake has no shell";
  return [warning("services/unused-option", autoStart.key, message, "run `iog-flake add shell`")];
}
