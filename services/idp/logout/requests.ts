import { statusCodes } from "../../saml/names.ts";
import { type ReadLogoutRequest, readLogoutRequest } from "../../saml/read-logout-request.ts";
import { readStatusResponse } from "../../saml/read-message.ts";
import { quote, Refusal } from "../../saml/refusal.ts";
import { newId } from "../../saml/write-message.ts";
import type { Page } from "../../web/pages.ts";
import { decode, examine, type FromSp, incoming } from "../receive.ts";
import { logoutRequestChecks, logoutResponseChecks } from "../request-checks.ts";
import { texts } from "../texts.ts";
import { parameter, recordRefusal, trace, type Visit } from "../visit.ts";
import { conclude } from "./conclude.ts";
import { endSession } from "./end-session.ts";
import type { Logout } from "./logout.ts";
import { framed, propagationPage } from "./propagate.ts";
import { allowedReturn } from "./return-address.ts";
import { logoutEndpoint } from "./send.ts";

function proceed(visit: Visit, logout: Logout): Promise<Page> {
  return logout.targets.length > 0 ? propagationPage(visit, logout) : conclude(visit, logout);
}

/** Logout started at the IdP. The session ends even if the return address is refused. */
export async function startLogout(visit: Visit): Promise<Page> {
  const { sessions, sps } = visit.idp;
  const exchange = newId();
  visit.exchange = exchange;
  trace(visit, () => ({ from: "browser", to: "idp", title: "Logout started at the IdP" }));
  const asked = parameter(visit, "return");
  const returnUrl = asked ? allowedReturn(sps, asked) : undefined;
  const returnRefused = Boolean(asked) && !returnUrl;
  if (returnRefused)
    recordRefusal(visit, new Refusal("unknown-return", `${quote(asked)} is at no trusted SP.`));

  const key = await sessions.keyOf(visit.request);
  const targets = key ? await endSession(visit, key) : [];
  sessions.clearCookie(visit.reply);
  return proceed(visit, { exchange, targets, returnUrl, returnRefused });
}

/** The keys of the live sessions that a request names, or nothing if the SP was never given such a name. */
async function sessionsNamed(
  visit: Visit,
  entityId: string,
  request: ReadLogoutRequest,
): Promise<string[] | undefined> {
  const { secrets, sessions, participants } = visit.idp;
  const keys =
    request.sessionIndexes.length > 0
      ? request.sessionIndexes.map((index) => secrets.unseal(index, entityId))
      : [await sessions.keyOf(visit.request)];
  const live: string[] = [];
  for (const key of keys) {
    if (!key) return undefined;
    const participant = await participants.find(key, entityId);
    if (!participant) continue;
    const { value, format } = participant.nameId;
    if (request.nameId?.value !== value || (request.nameId.format ?? format) !== format) return undefined;
    live.push(key);
  }
  // A session that has already ended is no fault, but only an index can show that there was one.
  return live.length > 0 || request.sessionIndexes.length > 0 ? live : undefined;
}

async function receiveRequest(visit: Visit, message: FromSp): Promise<Page> {
  await examine(visit, message, logoutRequestChecks(visit.idp));
  const request = readLogoutRequest(message.message);
  const { entityId } = message.sender;
  const { id } = request;
  const wantsAnswer = !request.asynchronous && logoutEndpoint(visit.idp, entityId) !== undefined;
  const initiator = { entityId, requestId: id, relayState: message.received.relayState, wantsAnswer };

  const keys = await sessionsNamed(visit, entityId, request);
  if (!keys) {
    const refusal = new Refusal("unknown-session", "This SP was given no such NameID and SessionIndex.");
    if (!wantsAnswer) throw refusal;
    recordRefusal(visit, refusal);
    const failure = { code: statusCodes.requester, subCode: statusCodes.unknownPrincipal };
    return conclude(visit, { exchange: id, targets: [], initiator: { ...initiator, failure } });
  }
  const targets = [];
  for (const key of keys) targets.push(...(await endSession(visit, key, entityId)));
  return proceed(visit, { exchange: id, targets, initiator });
}

/** Arrives in a frame of the page that asks the SPs. */
async function receiveResponse(visit: Visit, message: FromSp): Promise<Page> {
  const { idp, language } = visit;
  await examine(visit, message, logoutResponseChecks(idp));
  const { inResponseTo = "", status } = readStatusResponse(message.message);
  // An SP that does not know the user has no session of theirs to end.
  const ended =
    status.code === statusCodes.success
      ? status.subcode !== statusCodes.partialLogout
      : status.subcode === statusCodes.unknownPrincipal;
  const outcome = ended ? "ended" : "failed";
  await idp.logoutAnswers.replace(inResponseTo, { entityId: message.sender.entityId, outcome });
  const title = texts[language].logout.outcomes[outcome];
  return idp.pages.render("idp/logout-answer", { language, title, policy: framed });
}

/** SAML Profiles 4.4, by either binding. */
export async function receiveLogoutMessage(visit: Visit): Promise<Page> {
  const received = decode(visit);
  return received.field === "SAMLRequest"
    ? receiveRequest(visit, incoming(visit, received, "LogoutRequest"))
    : receiveResponse(visit, incoming(visit, received, "LogoutResponse"));
}
