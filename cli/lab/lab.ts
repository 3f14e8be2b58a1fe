import { join } from "node:path";
import type { Duplex } from "node:stream";
import type Docker from "dockerode";
import { connect } from "../../stacks/builtin/docker.ts";
import { resourceName } from "../../stacks/labels.ts";
import { LabError } from "../../stacks/model/lab-error.ts";
import { buildModel, hostNamed, type Model } from "../../stacks/model/model.ts";
import { Secrets } from "../../stacks/pki/secrets.ts";
import { readState, type State, stateFolderOf } from "../../stacks/state.ts";
import { typed } from "../../stacks/typed.ts";
import { withLock } from "../lock.ts";
import { collect, type ExecOptions, type ExecResult, type Running, startExec, tunnel } from "./exec.ts";
import { Shells } from "./shells.ts";

export function withLabLock<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  return withLock(join(folder, "state"), "this lab", work);
}

// Each pair of lines on the input is a path and its content in base64. Prints the paths that changed.
const PUT_FILES = `set -e
while read -r path && read -r content; do
  base64 -d <<< "$content" > /run/lab/incoming.$$
  cmp -s /run/lab/incoming.$$ "$path" || { install -D -m 644 /run/lab/incoming.$$ "$path.new"; mv "$path.new" "$path"; echo "$path"; }
done
rm -f /run/lab/incoming.$$`;

/** A lab that has been made on this machine, whether or not it runs now. */
export class Lab {
  readonly name: string;
  readonly model: Model;
  readonly secrets: Secrets;
  readonly docker: Docker;
  readonly #shells = new Map<string, Shells>();

  constructor(
    readonly folder: string,
    readonly state: State,
  ) {
    this.name = state.name;
    this.model = buildModel(state.description);
    this.secrets = new Secrets(folder);
    this.docker = connect(state.dockerHost);
  }

  static find(name: string): Lab | undefined {
    const folder = stateFolderOf(name);
    const state = readState(folder);
    return state && new Lab(folder, state);
  }

  static open(name: string): Lab {
    const lab = Lab.find(name);
    if (lab) return lab;
    const cure = `\`${typed("up", name)}\` builds it. If it exists, go to the folder where you made it.`;
    throw new LabError(`There is no lab "${name}" here.`, cure);
  }

  /** The web proxy that leads into the lab. */
  get proxy(): string {
    return `http://127.0.0.1:${this.state.description.port}`;
  }

  get caFile(): string {
    return this.secrets.path("ca.crt");
  }

  /** Keeps other commands from changing this lab meanwhile. */
  locked<Result>(work: () => Promise<Result>): Promise<Result> {
    return withLabLock(this.folder, work);
  }

  container(host: string): Docker.Container {
    return this.docker.getContainer(resourceName(this.state, hostNamed(this.model, host).name));
  }

  /** For `.catch`: puts Docker's "no such container" and "not running" in the lab's words. */
  notRunning(host: string): (error: { statusCode?: number }) => never {
    return (error) => {
      if (error.statusCode !== 404 && error.statusCode !== 409) throw error;
      throw new LabError(`The host ${host} is not running.`, `\`${typed("up", this.name)}\` starts it.`);
    };
  }

  /** Starts a command as root on a host, for a caller that wants its output as it comes. */
  start(host: string, command: readonly string[], options: ExecOptions = {}): Promise<Running> {
    return startExec(this.container(host), command, options).catch(this.notRunning(host));
  }

  /** Runs a command as root on a host. A command that fails is a result like any other. */
  async exec(host: string, command: readonly string[], input?: string | Uint8Array): Promise<ExecResult> {
    const shells = this.#shells.get(host) ?? new Shells((...what) => this.start(host, ...what));
    this.#shells.set(host, shells);
    return shells.exec(command, input);
  }

  /** As `exec`, for a user's command: what that leaves running must not write into another's output. */
  async execApart(host: string, command: readonly string[]): Promise<ExecResult> {
    return collect(await this.start(host, command));
  }

  /** As `exec`, for a command that must succeed. Gives its output. */
  async run(host: string, command: readonly string[], input?: string | Uint8Array): Promise<string> {
    const { code, stdout, stderr } = await this.exec(host, command, input);
    if (code === 0) return stdout;
    throw new LabError(`${command[0]} failed on ${host}: ${(stderr || stdout).trim()}`);
  }

  /** A TCP connection to a port of a host, made from the host itself: it crosses no network of the lab. */
  async connect(host: string, port: number, address: string = "127.0.0.1"): Promise<Duplex> {
    return tunnel(
      await this.start(host, ["socat", "-t", "5", "-", `TCP:${address}:${port},nodelay`], { input: true }),
    );
  }

  /** Writes files that anyone on the host may read, by path. Says whether any of them changed. */
  async putFiles(host: string, files: Readonly<Record<string, string>>): Promise<boolean> {
    const lines = Object.entries(files).map(
      ([path, content]) => `${path}\n${Buffer.from(content).toString("base64")}\n`,
    );
    return (await this.run(host, ["bash", "-c", PUT_FILES], lines.join(""))) !== "";
  }
}
