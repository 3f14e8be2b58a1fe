import type { IncomingMessage } from "node:http";
import { chooseEndpoint } from "../../saml/choose-endpoint.ts";
import { writeLogoutRequest } from "../../saml/write-logout.ts";
import { newId } from "../../saml/write-message.ts";
import { languageOf, type Page } from "../../web/pages.ts";
import { clearedSessionCookie, sessionKeyOf } from "../cookies.ts";
import { spLimits } from "../limits.ts";
import type { SpNode } from "../node.ts";
import { redirect, withCookie } from "../redirect.ts";
import { refusalPage } from "../refusal-page.ts";
import { logoutReturn } from "../return-address.ts";
import { sendToIdp } from "../send-to-idp.ts";
import type { Session } from "../tables.ts";
import { texts } from "../texts.ts";
import { isOn, queryOf } from "./query.ts";

/** Ends this SP's session. Only with `slo=true` is the IdP told. The cookie goes whatever else fails. */
export async function logout(sp: SpNode, request: IncomingMessage): Promise<Page> {
  const page = await endSession(sp, request).catch((error: unknown) => refusalPage(sp, request, error));
  return withCookie(page, clearedSessionCookie);
}

export function logoutPage(
  sp: SpNode,
  request: IncomingMessage,
  code: "local-logout" | "single-logout" | "partial-logout",
  returnTo = "/",
): Page {
  const language = languageOf(request);
  const { logouts, goOn } = texts[language];
  return sp.pages.message({ language, code, ...logouts[code], links: [{ href: returnTo, label: goOn }] });
}

async function endSession(sp: SpNode, request: IncomingMessage): Promise<Page> {
  const key = sessionKeyOf(request);
  const session = key ? await sp.sessions.take(key) : undefined;
  const query = queryOf(request);
  const single = isOn(query, "slo");
  if (session) sp.log.info({ user: session.remoteUser, single }, "Logged out.");

  const asked = query.get("return");
  const returnTo = asked ? logoutReturn(sp, asked) : undefined;
  if (single) {
    const page = session && (await askIdp(sp, request, session, returnTo));
    return page ?? logoutPage(sp, request, "partial-logout", returnTo);
  }
  if (session) {
    const uid = session.attributes.uid?.[0];
    sp.trace(() => ({ exchange: newId(), from: "browser", to: "sp", title: "Local logout", uid }));
  }
  return returnTo ? redirect(returnTo) : logoutPage(sp, request, "local-logout");
}

/** SAML Profiles 4.4.3.1. */
async function askIdp(
  sp: SpNode,
  request: IncomingMessage,
  { idp, nameId, sessionIndex }: Session,
  returnTo: string | undefined,
): Promise<Page | undefined> {
  const endpoint = chooseEndpoint(sp.idps.get(idp)?.logoutServices ?? []);
  if (!endpoint || !nameId) return undefined;
  const id = newId();
  await sp.pendingLogouts.set(id, { idp, returnTo }, spLimits.pendingSeconds);
  const header = { id, issuer: sp.config.entityId, destination: endpoint.location };
  const message = writeLogoutRequest({ ...header, nameId, sessionIndex });
  return sendToIdp(sp, request, { message, endpoint, sign: true });
}
