import { LabError } from "../../stacks/model/lab-error.ts";
import { suggest } from "../../stacks/model/suggest.ts";
import { typed } from "../../stacks/typed.ts";
import { healthOfHosts, isStarted } from "../lab/health.ts";
import type { Lab } from "../lab/lab.ts";
import { note } from "../terminal.ts";
import { addedServiceProviders, saveAddedServiceProviders } from "./added.ts";
import { listedServiceProviders } from "./listed.ts";
import { notOverruled, publishServiceProviders } from "./publish.ts";
import type { Trusted } from "./read-sp-metadata.ts";

export interface TrustEntry {
  readonly entityId: string;
  readonly from: "lab" | "lab file" | "sp add";
  readonly release: readonly string[];
}

export async function listTrust(lab: Lab): Promise<TrustEntry[]> {
  const { description, sites } = lab.model;
  const entries = (list: readonly Trusted[], from: TrustEntry["from"]): TrustEntry[] =>
    list.flatMap(({ entityIds, release }) => entityIds.map((entityId) => ({ entityId, from, release })));
  const listed = await listedServiceProviders(description, lab.state.base);
  return [
    { entityId: sites.sp.entityId, from: "lab", release: description.idp.release },
    ...entries(listed, "lab file"),
    ...entries(notOverruled(addedServiceProviders(lab), listed), "sp add"),
  ];
}

/** The list is kept only if the running IdPs took it. */
async function putInForce(lab: Lab, added: readonly Trusted[]): Promise<void> {
  const idps = (await healthOfHosts(lab)).filter(({ host }) => host.role === "idp");
  const running = idps.filter(({ state }) => isStarted(state)).map(({ host }) => host.name);
  try {
    await publishServiceProviders(lab, added, running);
  } catch (error) {
    await publishServiceProviders(lab, addedServiceProviders(lab), running).catch(() => {});
    throw error;
  }
  saveAddedServiceProviders(lab, added);
  if (running.length < idps.length)
    note(`An IdP node is not running. It learns of this at \`${typed("up", lab.name)}\`.`);
}

async function refuseIfFixed(lab: Lab, entityIds: readonly string[]): Promise<void> {
  const fixed = (await listTrust(lab)).find(
    (each) => each.from !== "sp add" && entityIds.includes(each.entityId),
  );
  if (!fixed) return;
  const cure = `Change it in the lab file, then run \`${typed("up", lab.name)}\`.`;
  throw fixed.from === "lab"
    ? new LabError(`${fixed.entityId} is the lab's own SP.`, "An outside SP needs an entity ID of its own.")
    : new LabError(`${fixed.entityId} is listed under serviceProviders.`, cure);
}

export function addTrust(lab: Lab, trusted: Trusted): Promise<void> {
  return lab.locked(async () => {
    await refuseIfFixed(lab, trusted.entityIds);
    const isNew = (id: string): boolean => trusted.entityIds.includes(id);
    const added = addedServiceProviders(lab);
    const split = added.find(({ entityIds }) => entityIds.some(isNew) && !entityIds.every(isNew));
    if (split) {
      const id = split.entityIds.find(isNew);
      throw new LabError(
        `${id} came in an aggregate with other SPs.`,
        `Remove that first: ${typed(`sp remove ${id}`, lab.name)}`,
      );
    }
    await putInForce(lab, [...added.filter(({ entityIds }) => !entityIds.some(isNew)), trusted]);
  });
}

/** An aggregate goes whole, since a signature may cover it. Gives the entity IDs that went. */
export function removeTrust(lab: Lab, entityId: string): Promise<readonly string[]> {
  return lab.locked(async () => {
    const added = addedServiceProviders(lab);
    const found = added.find(({ entityIds }) => entityIds.includes(entityId));
    if (!found) {
      await refuseIfFixed(lab, [entityId]);
      const known = added.flatMap(({ entityIds }) => entityIds);
      throw new LabError(
        `No SP "${entityId}" was added.`,
        known.length > 0
          ? suggest(entityId, known)
          : `\`${typed("sp list", lab.name)}\` shows whom the IdP trusts.`,
      );
    }
    await putInForce(
      lab,
      added.filter((each) => each !== found),
    );
    return found.entityIds;
  });
}
