import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { shellWord } from "../../src/diagnostics/shell-word.ts";
import { installedPath } from "../../src/installation.ts";
import { folderWith } from "./project.ts";

/** Starts a built command in a real terminal, on a tmux server of this test's own. */
export function inTerminal(cwd, [program, ...args], { columns = 80, env = {}, redirect = "" } = {}) {
  const socket = join(folderWith(), "tmux");
  const tmux = (...words) => execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...words]).toString();
  const settings = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const cleared = ["CI", "NO_COLOR", "FORCE_COLOR"].flatMap((name) => ["-u", name]);
  const command = ["env", ...cleared, ...settings, process.execPath, installedPath("bin", `${program}.js`), ...args];
  const script = `${command.map(shellWord).join(" ")} ${redirect}; echo "[exit $?]"; exec sleep 600`;
  tmux("new-session", "-d", "-x", String(columns), "-y", "200", "-c", cwd, "bash", "-c", script);
  onTestFinished(() => void tmux("kill-server"));

  const screen = (...flags) => tmux("capture-pane", "-p", ...flags).trimEnd();
  async function until(isReady, what) {
    for (let tries = 0; tries < 1200; tries++) {
      const text = screen();
      if (isReady(text)) return text;
      await pause(25);
    }
    throw new Error(`the screen never showed ${what}:\n${screen()}`);
  }
  const shows = (text) => until((now) => now.includes(text), text);
  const answered = (text) => text.split("◇").length;

  return {
    screen,
    shows,
    press: (...keys) => void tmux("send-keys", ...keys),
    type: (text) => void tmux("send-keys", "-l", text),
    /** Waits for a question, by the start of its text. */
    asks: (question) => shows(`◆  ${question}`),
    /** Takes the default of each question before this one. */
    async skipTo(question) {
      for (let seen = 0; ; ) {
        const text = await until((now) => now.includes("◆") && answered(now) > seen, "another question");
        if (text.includes(`◆  ${question}`)) return text;
        seen = answered(text);
        tmux("send-keys", "Enter");
      }
    },
    status: async () => Number(/\[exit (\d+)\]/.exec(await until((now) => /\[exit \d+\]/.test(now), "the end"))[1]),
  };
}
