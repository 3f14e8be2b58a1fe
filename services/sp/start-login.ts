import type { IncomingMessage } from "node:http";
import { chooseEndpoint } from "../saml/choose-endpoint.ts";
import { spPaths } from "../saml/names.ts";
import { isExpired } from "../saml/read-metadata.ts";
import { quote, Refusal } from "../saml/refusal.ts";
import { writeAuthnRequest } from "../saml/write-authn-request.ts";
import { newId } from "../saml/write-message.ts";
import type { Page } from "../web/pages.ts";
import { markBrowser, sessionKeyOf } from "./cookies.ts";
import { spLimits } from "./limits.ts";
import type { SpNode } from "./node.ts";
import type { LoginOptions } from "./pending-login.ts";
import { redirect, withCookie } from "./redirect.ts";
import { sendToIdp } from "./send-to-idp.ts";

/** Sends the browser to `entityId`, or else to the configured IdP or discovery service. */
export async function startLogin(
  sp: SpNode,
  request: IncomingMessage,
  options: LoginOptions,
  entityId?: string,
): Promise<Page> {
  const { login } = sp.config;
  if (entityId) return askIdp(sp, request, options, entityId);
  return "idp" in login
    ? askIdp(sp, request, options, login.idp)
    : askDiscovery(sp, options, login.discoveryUrl);
}

async function askIdp(
  sp: SpNode,
  request: IncomingMessage,
  options: LoginOptions,
  entityId: string,
): Promise<Page> {
  const idp = sp.idps.get(entityId);
  const endpoint = idp && chooseEndpoint(idp.ssoServices);
  if (!idp || !endpoint)
    throw new Refusal("unknown-idp", `No metadata gives a login address for ${quote(entityId)}.`);
  if (isExpired(idp)) throw new Refusal("metadata-expired", `The metadata of ${entityId} has run out.`);

  const id = newId();
  const { browser, header } = markBrowser(request);
  const pending = {
    ...options,
    idp: entityId,
    started: Date.now(),
    browser,
    replaces: sessionKeyOf(request),
  };
  await sp.pendingLogins.set(id, pending, spLimits.pendingSeconds);

  const { pathname } = new URL(options.target);
  sp.trace(() => ({ exchange: id, from: "browser", to: "sp", title: `${pathname} needs a login` }));
  const message = writeAuthnRequest({
    id,
    issuer: sp.config.entityId,
    destination: endpoint.location,
    acsUrl: sp.origin + spPaths.acs,
    forceAuthn: options.forceAuthn,
    isPassive: options.isPassive,
    contextClasses: options.contextClass ? [options.contextClass] : undefined,
  });
  // The target stays here. RelayState only lets a node that never saw this login offer to start it again.
  const relayState = pathname.length <= 80 ? pathname : "/";
  const sign = sp.config.signRequests || idp.wantsSignedRequests;
  return withCookie(sendToIdp(sp, request, { message, endpoint, relayState, sign }), header);
}

/** IdP Discovery Protocol 2.4.1. The service comes back to the Login handler, adding `entityID`. */
function askDiscovery(sp: SpNode, options: LoginOptions, discoveryUrl: string): Page {
  const back = new URLSearchParams({ SAMLDS: "1", target: options.target });
  if (options.forceAuthn) back.set("forceAuthn", "true");
  if (options.isPassive) back.set("isPassive", "true");
  if (options.contextClass) back.set("authnContextClassRef", options.contextClass);
  const url = new URL(discoveryUrl);
  url.searchParams.set("entityID", sp.config.entityId);
  url.searchParams.set("return", `${sp.origin}${spPaths.login}?${back}`);
  if (options.isPassive) url.searchParams.set("isPassive", "true");
  return redirect(url.href);
}
