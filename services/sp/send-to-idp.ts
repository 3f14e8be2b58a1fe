import type { IncomingMessage } from "node:http";
import { serialize, type XmlElement } from "../saml/canonical-xml.ts";
import { encodePost, encodeRedirect } from "../saml/encode.ts";
import { bindings } from "../saml/names.ts";
import type { Endpoint } from "../saml/read-metadata.ts";
import { languageOf, type Page } from "../web/pages.ts";
import type { SpNode } from "./node.ts";
import { redirect } from "./redirect.ts";

export interface Outgoing {
  readonly message: XmlElement;
  readonly endpoint: Endpoint;
  readonly relayState?: string;
  readonly sign: boolean;
}

/** The page that makes the browser carry a message to an IdP. */
export function sendToIdp(sp: SpNode, request: IncomingMessage, outgoing: Outgoing): Page {
  const { message, endpoint, relayState } = outgoing;
  const { ID = "", InResponseTo } = message.attributes;
  sp.trace(() => ({
    exchange: InResponseTo ?? ID,
    from: "sp",
    to: "browser",
    title: `${message.name.replace("samlp:", "")} for ${new URL(endpoint.location).host}`,
    xml: serialize(message),
  }));
  const sending = { relayState, key: outgoing.sign ? sp.keys[0] : undefined };
  if (endpoint.binding === bindings.redirect) return redirect(encodeRedirect(message, sending));
  // An IdP gathers the answers to its logout in frames.
  const policy = InResponseTo ? { "frame-ancestors": new URL(endpoint.location).origin } : undefined;
  return sp.pages.autoPost({ language: languageOf(request), ...encodePost(message, sending), policy });
}
