import type { IncomingMessage } from "node:http";
import { chooseEndpoint } from "../../saml/choose-endpoint.ts";
import type { Received } from "../../saml/decode.ts";
import { Incoming } from "../../saml/incoming.ts";
import { messageChecks } from "../../saml/message-checks.ts";
import { spPaths, statusCodes } from "../../saml/names.ts";
import { type ReadLogoutRequest, readLogoutRequest } from "../../saml/read-logout-request.ts";
import { readStatusResponse } from "../../saml/read-message.ts";
import type { IdpEntity } from "../../saml/read-metadata.ts";
import { Refusal } from "../../saml/refusal.ts";
import { writeLogoutResponse } from "../../saml/write-logout.ts";
import { newId, type Status } from "../../saml/write-message.ts";
import type { Page } from "../../web/pages.ts";
import { checkLogoutRequest } from "../checks/check-logout-request.ts";
import { refuseLogoutReplay } from "../checks/refuse-logout-replay.ts";
import { clearedSessionCookie, sessionKeyOf } from "../cookies.ts";
import { examine } from "../examine.ts";
import type { SpNode } from "../node.ts";
import { redirect, withCookie } from "../redirect.ts";
import { sendToIdp } from "../send-to-idp.ts";
import { endSessionsOf, findSession } from "../sessions.ts";
import { logoutPage } from "./logout.ts";

/** The single logout service (SAML Profiles 4.4): an IdP's request, or its answer to ours. */
export async function singleLogout(sp: SpNode, request: IncomingMessage, received: Received): Promise<Page> {
  const isRequest = received.field === "SAMLRequest";
  const incoming = new Incoming(received, {
    kind: isRequest ? "LogoutRequest" : "LogoutResponse",
    destination: sp.origin + (received.binding === "post" ? spPaths.sloPost : spPaths.sloRedirect),
    senders: sp.idps,
    skewSeconds: sp.config.clockSkewSeconds,
  });
  await examine(
    sp,
    [...messageChecks, isRequest ? refuseLogoutReplay(sp) : checkLogoutRequest(sp)],
    incoming,
  );
  return isRequest ? obey(sp, request, incoming) : conclude(sp, request, incoming);
}

async function obey(sp: SpNode, request: IncomingMessage, incoming: Incoming<IdpEntity>): Promise<Page> {
  const idp = incoming.sender;
  const keys = sp.keys.map(({ privateKey }) => privateKey);
  const order = readLogoutRequest(incoming.message, keys);
  if (order.nameId) await endSessionsOf(sp, idp.entityId, order.nameId.value, order.sessionIndexes);

  // A session that this browser still has was not the one named, and the IdP must not report it as ended.
  const survivor = await findSession(sp, request);
  const ended = order.nameId !== undefined && survivor?.idp !== idp.entityId;
  sp.log.info({ idp: idp.entityId, ended }, "The IdP asked for a logout.");
  const page = answer(sp, request, incoming, order, ended);
  // The cookie may belong to another node's session, which this is the only way to reach.
  return !survivor && sessionKeyOf(request) ? withCookie(page, clearedSessionCookie) : page;
}

function answer(
  sp: SpNode,
  request: IncomingMessage,
  { sender, received }: Incoming<IdpEntity>,
  order: ReadLogoutRequest,
  ended: boolean,
): Page {
  const endpoint = chooseEndpoint(sender.logoutServices);
  if (!endpoint || order.asynchronous) {
    if (ended) return logoutPage(sp, request, "local-logout");
    throw new Refusal("unknown-request", "The LogoutRequest names a session other than this browser's.");
  }
  const status: Status = ended
    ? { code: statusCodes.success }
    : // Not UnknownPrincipal, which an IdP takes to mean that there is no session to end.
      { code: statusCodes.responder, subCode: statusCodes.requestDenied };
  const message = writeLogoutResponse({
    id: newId(),
    issuer: sp.config.entityId,
    destination: endpoint.responseLocation ?? endpoint.location,
    inResponseTo: order.id,
    status,
  });
  return sendToIdp(sp, request, { message, endpoint, relayState: received.relayState, sign: true });
}

async function conclude(sp: SpNode, request: IncomingMessage, incoming: Incoming<IdpEntity>): Promise<Page> {
  const { inResponseTo = "", status } = readStatusResponse(incoming.message);
  const pending = await sp.pendingLogouts.take(inResponseTo);
  // Of two copies that passed the checks side by side, one loses here.
  if (!pending) throw new Refusal("unknown-request", "This logout has been answered already.");
  const { returnTo } = pending;
  if (status.code !== statusCodes.success || status.subcode === statusCodes.partialLogout) {
    return logoutPage(sp, request, "partial-logout", returnTo);
  }
  return returnTo ? redirect(returnTo) : logoutPage(sp, request, "single-logout");
}
