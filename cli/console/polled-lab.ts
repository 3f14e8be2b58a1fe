import { randomUUID } from "node:crypto";
import type { ExecResult, Running } from "../lab/exec.ts";
import { Lab } from "../lab/lab.ts";
import { shellWord } from "../shell-word.ts";

const PATIENCE_MS = 10_000;

/** A shell that stays open on a host and runs one command after another. It ends with its input. */
class Shell {
  private readonly mark = randomUUID();
  private readonly waiting: ((result: ExecResult) => void)[] = [];
  private output = "";
  closed = false;

  constructor(private readonly running: Running) {
    running.stderr.resume();
    running.stdout.setEncoding("utf8").on("data", (chunk: string) => this.read(chunk));
    running.stdout.once("end", () => this.close());
  }

  private read(chunk: string): void {
    const parts = (this.output + chunk).split(new RegExp(`${this.mark} (\\d+)\n`));
    this.output = parts.pop() ?? "";
    for (let index = 0; index < parts.length; index += 2) {
      this.waiting.shift()?.({ stdout: parts[index] ?? "", stderr: "", code: Number(parts[index + 1]) });
    }
  }

  exec(command: readonly string[], input: string): Promise<ExecResult> {
    const line = `${command.map(shellWord).join(" ")} <<< ${shellWord(input.trimEnd())} 2>&1; echo ${this.mark} $?\n`;
    this.running.stdin.write(line);
    const timer = setTimeout(() => this.close(), PATIENCE_MS);
    return new Promise<ExecResult>((resolve) => this.waiting.push(resolve)).finally(() =>
      clearTimeout(timer),
    );
  }

  close(): void {
    this.closed = true;
    this.running.detach();
    for (const resolve of this.waiting.splice(0)) resolve({ code: 1, stdout: "", stderr: "no answer" });
  }
}

/**
 * A lab for asking the same short questions again and again. Each `docker exec` costs some 60 ms of CPU, so this
 * keeps one shell open on each host. A command's complaints come mixed into its output.
 */
export class PolledLab extends Lab {
  private readonly shells = new Map<string, Promise<Shell | undefined>>();

  constructor(
    lab: Lab,
    private readonly signal: AbortSignal,
  ) {
    super(lab.folder, lab.state);
    signal.addEventListener("abort", () => {
      for (const shell of this.shells.values()) shell.then((open) => open?.close());
    });
  }

  override async exec(host: string, command: readonly string[], input = ""): Promise<ExecResult> {
    const reopen = async (last: Shell | undefined): Promise<Shell | undefined> => {
      if (this.signal.aborted) return undefined;
      return last?.closed === false ? last : new Shell(await this.start(host, ["bash"], { input: true }));
    };
    const opening = Promise.resolve(this.shells.get(host)).then(reopen);
    this.shells.set(
      host,
      opening.catch(() => undefined),
    );
    const shell = await opening;
    if (!shell) throw new Error("The console has stopped watching.");
    return shell.exec(command, input);
  }
}
