import { LabError } from "../../stacks/model/lab-error.ts";
import { typed } from "../../stacks/typed.ts";
import type { ExecResult } from "../lab/exec.ts";
import type { Lab } from "../lab/lab.ts";
import { partsOf } from "./placeholders.ts";
import type { Step } from "./schema.ts";

const MOST_SECONDS = 60;
const TIMED_OUT = 124;

export function hostsOf(lab: Lab, { on }: Step): string[] {
  return (partsOf(lab.model).get(on) ?? []).map(({ name }) => name);
}

/** Runs a step's script as root on each of its hosts. It stops at the first command that fails. */
export function runStep(lab: Lab, step: Step): Promise<(ExecResult & { host: string })[]> {
  const command = ["timeout", "-k", "5", String(MOST_SECONDS), "bash", "-eo", "pipefail", "-c", step.run];
  return Promise.all(
    hostsOf(lab, step).map(async (host) => ({ host, ...(await lab.execApart(host, command)) })),
  );
}

/** `what` names the steps in an error. */
export async function runSteps(lab: Lab, steps: readonly Step[], what: string): Promise<void> {
  for (const [index, step] of steps.entries()) {
    const failed = (await runStep(lab, step)).find(({ code }) => code !== 0);
    if (!failed) continue;
    const { host, code, stdout, stderr } = failed;
    const reason =
      code === TIMED_OUT
        ? `it took over ${MOST_SECONDS} s`
        : (stderr || stdout).trim() || `exit code ${code}`;
    throw new LabError(
      `Step ${index + 1} of ${what} failed on ${host}: ${reason}`,
      `\`${typed("up", lab.name)}\` brings back a clean lab.`,
    );
  }
}
