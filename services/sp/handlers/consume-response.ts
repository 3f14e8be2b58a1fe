import type { IncomingMessage } from "node:http";
import { decodePost } from "../../saml/decode.ts";
import { quote, Refusal } from "../../saml/refusal.ts";
import { exchangeOf } from "../../trace/exchange.ts";
import { clientAddress } from "../../web/client.ts";
import type { Page } from "../../web/pages.ts";
import { newSessionCookie, sessionKeyOf } from "../cookies.ts";
import { examine } from "../examine.ts";
import { IncomingResponse } from "../incoming-response.ts";
import type { SpNode } from "../node.ts";
import { redirect, withCookie } from "../redirect.ts";
import { refusalPage } from "../refusal-page.ts";
import { markSeen, recordIsComplete } from "../replay-record.ts";
import { responseChecks } from "../response-checks.ts";
import { addressWithin, loginTarget } from "../return-address.ts";
import { startLogin } from "../start-login.ts";

/** The assertion consumer service (SAML Profiles 4.1.4.3). */
export async function consumeResponse(sp: SpNode, request: IncomingMessage, form: unknown): Promise<Page> {
  const incoming = new IncomingResponse(sp, request, decodePost(form));
  try {
    await examine(sp, responseChecks, incoming, () => incoming.clearXml);
    return await accept(incoming);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // The browser's mark has been checked by the time that a status is.
    const pending = error.code === "no-passive" ? await incoming.pending() : undefined;
    if (pending?.isPassive) {
      await sp.pendingLogins.take(incoming.response.inResponseTo ?? "");
      return redirect(pending.target);
    }
    return refusalPage(
      sp,
      request,
      error,
      addressWithin(incoming.received.relayState || "/", sp.origin, [sp.origin]),
    );
  }
}

async function accept(incoming: IncomingResponse): Promise<Page> {
  const { sp, request, assertion, response, sender } = incoming;
  const pending = await incoming.pending();
  const target = pending?.target ?? loginTarget(sp, incoming.received.relayState);

  // Of two copies that passed the checks side by side, one loses here.
  const first =
    (await markSeen(sp, sender.entityId, assertion.id)) &&
    (response.inResponseTo === undefined || (await sp.pendingLogins.take(response.inResponseTo)));
  if (!first) throw new Refusal("replay", `The assertion ${quote(assertion.id)} has been used.`);

  // Another node, or this one before a restart, may have taken it. Asking the IdP ourselves costs the user
  // one redirect, and gains a thief nothing.
  if (!pending && !recordIsComplete(sp, assertion.issueInstant)) {
    return startLogin(sp, request, { target }, sender.entityId);
  }
  for (const old of new Set([pending?.replaces, sessionKeyOf(request)]))
    if (old) await sp.sessions.delete(old);
  return withCookie(redirect(target), await openSession(incoming));
}

async function openSession(incoming: IncomingResponse): Promise<string> {
  const { sp, request, sender, identity, now } = incoming;
  const { authn, nameId } = incoming.assertion;
  const { lifetimeSeconds, idleSeconds } = sp.config.session;
  const { key, header } = newSessionCookie();
  const session = {
    idp: sender.entityId,
    address: clientAddress(request),
    created: now,
    expires: Math.min(now + lifetimeSeconds * 1000, authn?.sessionNotOnOrAfter ?? Number.POSITIVE_INFINITY),
    authenticated: authn?.instant || now,
    contextClass: authn?.contextClass,
    nameId,
    sessionIndex: authn?.sessionIndex,
    ...identity,
  };
  await sp.sessions.set(key, session, idleSeconds);
  sp.log.info({ user: identity.remoteUser, idp: session.idp, address: session.address }, "Logged in.");
  sp.trace(() => ({
    exchange: exchangeOf(incoming),
    from: "sp",
    to: "browser",
    title: "Session opened; on to the page",
    uid: identity.attributes.uid?.[0],
    released: identity.attributes,
  }));
  return header;
}
