import { answers, connect, unlessMissing } from "../../stacks/builtin/docker.ts";
import { type Choice, chooseDescription } from "../../stacks/choose-description.ts";
import { embedded, findEngine, isEmbedded } from "../../stacks/docker-host.ts";
import { findTerraform } from "../../stacks/driver.ts";
import { baseImage } from "../../stacks/images.ts";
import { ZONES } from "../../stacks/model/addresses.ts";
import { LabError } from "../../stacks/model/lab-error.ts";
import { place, surveyMachine } from "../../stacks/placement.ts";
import { findProgram } from "../../stacks/programs.ts";
import { stateFolderOf } from "../../stacks/state.ts";
import { findBrowser } from "../browser/find-browser.ts";
import { explainFailure } from "../failure.ts";
import { freeMib, MIB_FOR_IMAGE, MIB_FOR_LAB, requireSpace } from "./disk.ts";
import { noEngine } from "./engine.ts";
import { ENGINE_TOOLS, installCommand, isRoot, missingTools } from "./packages.ts";

export interface Finding {
  readonly subject: string;
  /** A `note` does not stop the lab from running. */
  readonly verdict: "ok" | "note" | "fail";
  readonly detail: string;
  readonly cure?: string;
}

type Check = () => Promise<string | Pick<Finding, "detail" | "cure">>;

async function checkEngine(dockerHost: string): ReturnType<Check> {
  const docker = connect(dockerHost);
  if (await answers(docker)) {
    const { Version, Os } = await docker.version();
    if (Os !== "linux")
      throw new LabError("Docker runs Windows containers.", "Switch it to Linux containers.");
    return `Docker ${Version} at ${dockerHost}${isEmbedded(dockerHost) ? " (embedded)" : ""}`;
  }
  if (!isEmbedded(dockerHost) || !isRoot()) throw await noEngine(dockerHost);
  const { programs, packages } = missingTools(ENGINE_TOOLS);
  if (programs.length === 0) return `\`up\` starts the embedded one, at ${dockerHost}`;
  const lack = `This machine lacks ${programs.join(", ")}.`;
  if (!findProgram("apt-get"))
    throw new LabError(lack, `Install them. On Debian: ${installCommand(packages)}`);
  return { detail: lack, cure: `\`up\` installs them, or run: ${installCommand(packages)}` };
}

async function checkDisk(name: string, dockerHost: string): Promise<string> {
  const folder = stateFolderOf(name);
  requireSpace(folder, MIB_FOR_LAB, "SSO_LAB_HOME");
  if (!isEmbedded(dockerHost)) return `${freeMib(folder)} MiB free for ${folder}`;
  const docker = connect(dockerHost);
  const built =
    (await answers(docker)) && (await docker.getImage(baseImage("base").tag).inspect().catch(unlessMissing));
  requireSpace(embedded.cache, built ? MIB_FOR_LAB : MIB_FOR_IMAGE, "SSO_LAB_CACHE");
  return `${freeMib(embedded.cache)} MiB free for ${embedded.cache}`;
}

async function findPlace(choice: Choice, dockerHost: string): Promise<string> {
  const { port, subnets } = await place(
    choice,
    await surveyMachine(connect(dockerHost), dockerHost, choice.previous?.id ?? ""),
  );
  return `port ${port} and ${ZONES.map((zone) => subnets[zone]).join(", ")} are free for this lab`;
}

async function findingOf(labName: string, subject: string, check: Check): Promise<Finding> {
  try {
    const result = await check();
    return typeof result === "string"
      ? { subject, verdict: "ok", detail: result }
      : { subject, verdict: "note", ...result };
  } catch (error) {
    const { message, cure } = explainFailure(error, labName);
    return { subject, verdict: "fail", detail: message, cure };
  }
}

/** Changes nothing, and asks no registry. */
export async function examineMachine(name: string): Promise<Finding[]> {
  const choice = await Promise.resolve({ name })
    .then(chooseDescription)
    .catch((error: Error) => error);
  const dockerHost = await findEngine(choice instanceof Error ? undefined : choice.previous?.dockerHost);
  const noTerraform = { detail: "Not found. `up` does without it; only `cdktf deploy` needs it." };
  const noBrowser = {
    detail: "No Chrome, Chromium or Edge was found, and `open` needs one.",
    cure: "Install one, or name it in SSO_LAB_BROWSER.",
  };
  return Promise.all([
    findingOf(name, "engine", () => checkEngine(dockerHost)),
    findingOf(name, "disk", () => checkDisk(name, dockerHost)),
    findingOf(name, "lab", () =>
      choice instanceof Error ? Promise.reject(choice) : findPlace(choice, dockerHost),
    ),
    findingOf(name, "terraform", async () => findTerraform() ?? noTerraform),
    findingOf(name, "browser", async () => findBrowser() ?? noBrowser),
  ]);
}
