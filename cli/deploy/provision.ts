import { applyChanges, findResources, planChanges } from "../../stacks/builtin/converge.ts";
import { answers } from "../../stacks/builtin/docker.ts";
import { listExisting, removeExisting } from "../../stacks/builtin/existing.ts";
import type { Resource } from "../../stacks/builtin/resources.ts";
import { loadDeployment } from "../../stacks/deployment.ts";
import { LABELS } from "../../stacks/labels.ts";
import { checkPlace, surveyMachine } from "../../stacks/placement.ts";
import type { Task } from "../../stacks/provisioner.ts";
import { readState, writeState } from "../../stacks/state.ts";
import { typed } from "../../stacks/typed.ts";
import { ensureEngine, withEngineLock } from "../engine/engine.ts";
import { ensureRelay } from "../engine/relay.ts";
import { healthOfHosts } from "../lab/health.ts";
import { Lab } from "../lab/lab.ts";
import { print } from "../terminal.ts";
import { clearForProvider, ensureBaseImages } from "./prepare.ts";
import { settle } from "./settle.ts";
import { removeFromEngine } from "./take-down.ts";

/** Makes what is missing or out of date, among the resources that `wanted` picks. */
async function converge(
  lab: Lab,
  resources: readonly Resource[],
  wanted: (address: string) => boolean,
): Promise<void> {
  const changes = planChanges(resources, await findResources(lab.docker, lab.state.id, resources));
  await applyChanges(
    lab.docker,
    resources,
    changes.filter(({ address }) => wanted(address)),
  );
}

async function prepare(lab: Lab, resources: readonly Resource[]): Promise<void> {
  const { dockerHost, id, description, driver } = lab.state;
  await ensureEngine(dockerHost);
  // The synthesis may have run while the engine was not there to say what is taken.
  await checkPlace(description, await surveyMachine(lab.docker, dockerHost, id));
  await clearForProvider(lab, readState(lab.folder));
  writeState(lab.folder, lab.state);
  await ensureBaseImages(lab.state);
  // Terraform runs no provisioner for a resource that has left the configuration.
  if (driver === "builtin")
    await converge(lab, resources, (gone) => !resources.some((each) => each.address === gone));
}

async function finish(lab: Lab, resources: readonly Resource[]): Promise<void> {
  await withEngineLock(lab.state.dockerHost, async () => {
    // Terraform cannot see that a container which it made has died since.
    if (lab.state.driver === "builtin") await converge(lab, resources, () => true);
    await ensureRelay(lab.state);
  });
  const login = await settle(lab, await healthOfHosts(lab, { changes: true }));
  print(
    `The lab "${lab.name}" is up${login ? `, and ${login.uid} can log in` : ""}. Next: ${typed("users", lab.name)}, ${typed("open", lab.name)}`,
  );
}

async function remove(lab: Lab, address: string): Promise<void> {
  // With the engine away there is nothing to remove now, and `release` or the next `create` sees to what is left.
  const existing = (await answers(lab.docker)) ? await listExisting(lab.docker, lab.state.id) : [];
  await removeExisting(
    lab.docker,
    existing.filter(({ labels }) => labels[LABELS.resource] === address),
  );
}

/** One step of `cdktf deploy` or `cdktf destroy`. Each is safe to repeat. */
export function provision(task: Task, folder: string, address: string): Promise<void> {
  const { state, resources } = loadDeployment(folder);
  const lab = new Lab(folder, state);
  const tasks: Record<Task, () => Promise<void>> = {
    prepare: () => lab.locked(() => withEngineLock(state.dockerHost, () => prepare(lab, resources))),
    create: () => converge(lab, resources, (each) => each === address),
    settle: () => lab.locked(() => finish(lab, resources)),
    remove: () => remove(lab, address),
    release: () => lab.locked(() => removeFromEngine(lab)),
  };
  return tasks[task]();
}
