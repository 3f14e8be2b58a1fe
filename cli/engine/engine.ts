import { tmpdir } from "node:os";
import { join } from "node:path";
import { answers, connect, refusalOf } from "../../stacks/builtin/docker.ts";
import { digest } from "../../stacks/digest.ts";
import { embedded, isEmbedded } from "../../stacks/docker-host.ts";
import { LABELS } from "../../stacks/labels.ts";
import { LabError } from "../../stacks/model/lab-error.ts";
import { withLock } from "../lock.ts";
import { step } from "../terminal.ts";
import { startEmbedded, stopEmbedded } from "./embedded.ts";
import { ENGINE_TOOLS, ensureTools, installCommand, isRoot, missingTools } from "./packages.ts";

/** Keeps two labs from taking the same port or subnets, and one from stopping the engine under another. */
export function withEngineLock<Result>(dockerHost: string, work: () => Promise<Result>): Promise<Result> {
  const own = isEmbedded(dockerHost) && isRoot();
  const path = own
    ? join(embedded.runtime, "engine")
    : join(tmpdir(), `sso-lab-${process.getuid?.()}-${digest(dockerHost)}`);
  return withLock(path, "the Docker engine", work);
}

/** Why an engine cannot be used, and what to do about it. */
export async function noEngine(dockerHost: string): Promise<LabError> {
  const cause = `No Docker engine answers at ${dockerHost}.`;
  const refusal = await refusalOf(connect(dockerHost));
  if (isEmbedded(dockerHost))
    return new LabError(cause, "This lab uses the embedded engine, which needs root: use sudo.");
  if (refusal === "EACCES") {
    const cure = "Run `sudo usermod -aG docker $USER` and log in again, or use sudo.";
    return new LabError(`You may not use the Docker engine at ${dockerHost}.`, cure);
  }
  if (process.env.DOCKER_HOST) return new LabError(cause, "Start it, or unset DOCKER_HOST.");
  if (process.platform !== "linux")
    return new LabError(cause, "Install Docker Desktop or Colima, and start it.");
  const { packages } = missingTools({ dockerd: "docker.io" });
  if (packages.length === 0) return new LabError(cause, "Start it with `sudo systemctl start docker`.");
  const command = `${installCommand(packages)} && sudo usermod -aG docker $USER`;
  return new LabError(
    cause,
    `On Debian or Ubuntu, run this, log in again, and start the lab again:\n  ${command}`,
  );
}

/** Call it with the engine's lock held. */
export async function ensureEngine(dockerHost: string): Promise<void> {
  if (await answers(connect(dockerHost))) return;
  if (!isEmbedded(dockerHost) || !isRoot()) throw await noEngine(dockerHost);
  await ensureTools(ENGINE_TOOLS);
  await step("Starting the embedded Docker engine", startEmbedded);
}

/** Stops the embedded engine if nothing uses it. Call it with the engine's lock held. */
export async function releaseEngine(dockerHost: string): Promise<void> {
  const docker = connect(dockerHost);
  if (!isEmbedded(dockerHost) || !(await answers(docker))) return;
  const containers = await docker.listContainers({ all: true });
  if (containers.some(({ State, Labels }) => State === "running" || LABELS.lab in Labels)) return;
  await step("Stopping the embedded Docker engine", stopEmbedded);
}
