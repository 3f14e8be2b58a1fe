import { LabError } from "../../stacks/model/lab-error.ts";
import { typed } from "../../stacks/typed.ts";
import { inParallel } from "../in-parallel.ts";
import { healthOfHosts, isStarted } from "../lab/health.ts";
import type { Lab } from "../lab/lab.ts";
import { note } from "../terminal.ts";
import { type Check, type Finding, runCheck } from "./check.ts";
import { Subject } from "./subject.ts";

const AT_ONCE = 6;
const SIGNALS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/** Lets the checks under way put back what they changed before the program ends. A second signal ends it at once. */
async function withOrderlyStop<Result>(work: (stopping: () => boolean) => Promise<Result>): Promise<Result> {
  let code: number | undefined;
  const stop = (signal: keyof typeof SIGNALS): void => {
    if (code) process.exit(code);
    code = SIGNALS[signal];
    note("Stopping, once the lab is as it was.");
  };
  for (const signal of Object.keys(SIGNALS)) process.on(signal, stop);
  try {
    return await work(() => code !== undefined);
  } finally {
    if (code) process.exit(code);
    for (const signal of Object.keys(SIGNALS)) process.off(signal, stop);
  }
}

export async function requireRunning(lab: Lab): Promise<void> {
  if ((await healthOfHosts(lab)).some(({ state }) => isStarted(state))) return;
  throw new LabError(`The lab "${lab.name}" is down.`, `\`${typed("up", lab.name)}\` starts it.`);
}

/** Runs checks on a lab. The findings come in the checks' order. */
export function examine(lab: Lab, checks: readonly Check[]): Promise<Finding[]> {
  return lab.locked(() =>
    withOrderlyStop(async (stopping) => {
      const subject = new Subject(lab);
      const findings = new Map<Check, Finding>();
      for (const cuts of [undefined, true]) {
        const due = checks.filter((check) => check.cuts === cuts);
        await inParallel(due, cuts ? 1 : AT_ONCE, async (check) => {
          if (!stopping()) findings.set(check, await runCheck(check, subject));
        });
        await subject.closeBrowsers();
      }
      return checks.flatMap((check) => findings.get(check) ?? []);
    }),
  );
}
