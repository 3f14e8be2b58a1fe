import {
  applyChanges,
  type Change,
  findResources,
  NOTHING_FOUND,
  planChanges,
} from "../../stacks/builtin/converge.ts";
import { answers } from "../../stacks/builtin/docker.ts";
import { removeExisting } from "../../stacks/builtin/existing.ts";
import { type Choice, chooseDescription, type LabOptions } from "../../stacks/choose-description.ts";
import { findEngine } from "../../stacks/docker-host.ts";
import { type Plan, planChoice } from "../../stacks/plan.ts";
import { writeState } from "../../stacks/state.ts";
import { typed } from "../../stacks/typed.ts";
import { pruneOldLayers } from "../engine/base-image.ts";
import { MIB_FOR_LAB, requireSpace } from "../engine/disk.ts";
import { ensureEngine, releaseEngine, withEngineLock } from "../engine/engine.ts";
import { ensureRelay } from "../engine/relay.ts";
import { type HostHealth, healthOfHosts } from "../lab/health.ts";
import { Lab, withLabLock } from "../lab/lab.ts";
import type { Login } from "../probe/login.ts";
import { note, step } from "../terminal.ts";
import { checkedChoice } from "./checked-choice.ts";
import { describeChange, notePlacement } from "./narrate.ts";
import { clearForProvider, ensureBaseImages } from "./prepare.ts";
import { settle } from "./settle.ts";
import { spoiledHosts } from "./spoiled.ts";
import { applyWithProvider, forgetTerraformState, recordInTerraform } from "./terraform.ts";

export interface Outcome {
  readonly lab: Lab;
  readonly changes: readonly Change[];
  readonly login?: Login;
}

type Synthesized = ReturnType<typeof import("../../stacks/main.ts").synthesize>;

interface Comparison extends Synthesized {
  readonly changes: readonly Change[];
  readonly healths: readonly HostHealth[];
}

/** Synthesizes the stack, and sets it against what runs. */
async function compare(lab: Lab, plan: Plan): Promise<Comparison> {
  // The hosts answer while CDKTF loads.
  const [healths, { synthesize }] = await Promise.all([
    healthOfHosts(lab, { changes: true }),
    import("../../stacks/main.ts"),
  ]);
  const { resources, stackFolder } = synthesize(plan);
  const found = (await answers(lab.docker))
    ? await findResources(lab.docker, lab.state.id, resources)
    : NOTHING_FOUND;
  return { resources, stackFolder, healths, changes: planChanges(resources, found, spoiledHosts(healths)) };
}

async function deploy(lab: Lab, { resources, stackFolder, changes }: Comparison): Promise<void> {
  await ensureBaseImages(lab.state);
  await step(`Deploying the lab "${lab.name}" with the driver ${lab.state.driver}`, async () => {
    if (lab.state.driver === "provider") {
      // Terraform makes again what it finds missing, which covers the damage that it cannot see itself.
      await removeExisting(
        lab.docker,
        changes.flatMap((change) => change.existing ?? []),
      );
      return applyWithProvider(stackFolder);
    }
    forgetTerraformState(lab.folder);
    await applyChanges(lab.docker, resources, changes, (change) => note(`  ${describeChange(change)}`));
  });
  await pruneOldLayers(
    lab.docker,
    resources.map(({ attributes }) => String(attributes.name)),
  );
}

/** What `bringUp` would change. It starts nothing and writes nothing. */
export async function dryRun(options: LabOptions): Promise<Outcome> {
  const choice = await checkedChoice(options);
  const plan = await planChoice(choice, await findEngine(choice.previous?.dockerHost), true);
  const lab = new Lab(plan.folder, plan.state);
  return { lab, changes: (await compare(lab, plan)).changes };
}

async function converge(choice: Choice, dockerHost: string): Promise<{ lab: Lab } & Comparison> {
  await ensureEngine(dockerHost);
  try {
    // CDKTF loads while other threads make the keys.
    const [plan] = await Promise.all([planChoice(choice, dockerHost), import("../../stacks/main.ts")]);
    const lab = new Lab(plan.folder, plan.state);
    notePlacement(choice, plan.state.description);
    await clearForProvider(lab, choice.previous);
    const comparison = await compare(lab, plan);
    writeState(lab.folder, lab.state);
    if (comparison.changes.length > 0) await deploy(lab, comparison);
    await ensureRelay(lab.state);
    return { lab, ...comparison };
  } catch (error) {
    await releaseEngine(dockerHost).catch(() => {});
    throw error;
  }
}

/** Builds, updates or repairs a lab, and returns when a login works. */
export async function bringUp(options: LabOptions): Promise<Outcome> {
  const first = await checkedChoice(options);
  requireSpace(first.folder, MIB_FOR_LAB, "SSO_LAB_HOME");
  return withLabLock(first.folder, async () => {
    // Another command may have made the lab while this one waited for the lock.
    const choice = first.previous ? first : chooseDescription(options);
    const dockerHost = await findEngine(choice.previous?.dockerHost);
    const { lab, changes, healths, stackFolder } = await withEngineLock(dockerHost, () =>
      converge(choice, dockerHost),
    );

    const renewed = changes.map(({ address }) => address);
    const kept = healths.filter(({ host }) => !renewed.includes(`docker_container.${host.name}`));
    const record = (): Promise<void> =>
      recordInTerraform(lab.folder, stackFolder).catch((error: Error) =>
        note(
          `\`cdktf destroy\` will not know this lab, so use \`${typed("down", lab.name)}\`: ${error.message}`,
        ),
      );
    // Not before the hosts have booted, which takes every core; but also if they never do.
    let recording: Promise<void> | undefined;
    const login = await step("Checking that a login works", () =>
      settle(lab, kept, () => {
        recording = record();
      }),
    ).finally(() => recording ?? record());
    return { lab, changes, login };
  });
}
