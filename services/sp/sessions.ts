import type { IncomingMessage } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { clientAddress } from "../web/client.ts";
import { sessionKeyOf } from "./cookies.ts";
import type { SpNode } from "./node.ts";
import { keyOf, type Session } from "./tables.ts";

export interface FoundSession extends Session {
  readonly key: string;
}

const logoutsPerSubject = 64;
/** A node that dies in its turn holds the others up for this long. */
const turnSeconds = 5;

/** The browser's live session, if it has one here. Using it restarts its idle time. */
export async function findSession(sp: SpNode, request: IncomingMessage): Promise<FoundSession | undefined> {
  const key = sessionKeyOf(request);
  const session = key && (await sp.sessions.get(key, sp.config.session.idleSeconds));
  if (!key || !session) return undefined;
  if (Date.now() >= session.expires || !sp.idps.has(session.idp) || (await wasLoggedOut(sp, session))) {
    await sp.sessions.delete(key);
    return undefined;
  }
  return session.address === clientAddress(request) ? { key, ...session } : undefined;
}

/**
 * A LogoutRequest names a subject and may come without our cookie. Noting it, for each session to find at its
 * next use, needs no index of sessions that every login would have to keep right.
 */
export async function endSessionsOf(
  sp: SpNode,
  idp: string,
  nameId: string,
  sessionIndexes: readonly string[],
): Promise<void> {
  const key = keyOf(idp, nameId);
  await inTurn(sp, key, async () => {
    const now = Date.now();
    const ended = sessionIndexes.map((index) => [keyOf(index), now] as const);
    const all = [...((await sp.logouts.get(key)) ?? []), ...ended];
    const everySession = ended.length === 0 || all.length > logoutsPerSubject;
    await sp.logouts.set(key, everySession ? [["", now]] : all, sp.config.session.lifetimeSeconds);
  });
}

/** Of two nodes that read and wrote one subject's logouts at once, the later would undo the other's. */
async function inTurn(sp: SpNode, key: string, change: () => Promise<void>): Promise<void> {
  const turn = `${key}:turn`;
  while (!(await sp.logouts.add(turn, [], turnSeconds))) await sleep(20);
  try {
    await change();
  } finally {
    await sp.logouts.delete(turn);
  }
}

async function wasLoggedOut(sp: SpNode, session: Session): Promise<boolean> {
  const logouts = session.nameId && (await sp.logouts.get(keyOf(session.idp, session.nameId.value)));
  if (!logouts) return false;
  const own = keyOf(session.sessionIndex ?? "");
  return logouts.some(([index, time]) => (index === "" || index === own) && session.created <= time);
}
