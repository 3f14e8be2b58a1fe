import { newId } from "../../saml/write-message.ts";
import type { Visit } from "../visit.ts";
import type { LogoutTarget } from "./logout.ts";

/** Ends the session here, and gives the SPs that are yet to be told. */
export async function endSession(visit: Visit, key: string, askedBy?: string): Promise<LogoutTarget[]> {
  const { sessions, participants, secrets, log } = visit.idp;
  const session = await sessions.end(key);
  if (session) log.info({ uid: session.person.uid, askedBy }, "Logged out.");
  return (await participants.takeAll(key))
    .filter(({ entityId }) => entityId !== askedBy)
    .map(({ entityId, nameId }) => ({
      entityId,
      nameId,
      requestId: newId(),
      sessionIndex: secrets.seal(key, entityId),
    }));
}
