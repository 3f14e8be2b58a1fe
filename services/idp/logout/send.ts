import { serialize, type XmlElement } from "../../saml/canonical-xml.ts";
import { chooseEndpoint } from "../../saml/choose-endpoint.ts";
import { encodePost, encodeRedirect, type PostForm } from "../../saml/encode.ts";
import { bindings } from "../../saml/names.ts";
import { type Endpoint, isExpired } from "../../saml/read-metadata.ts";
import type { Idp } from "../idp.ts";
import { trace, type Visit } from "../visit.ts";

export function logoutEndpoint({ sps }: Idp, entityId: string): Endpoint | undefined {
  const sp = sps.get(entityId);
  return sp && !isExpired(sp) ? chooseEndpoint(sp.logoutServices) : undefined;
}

/** A signed logout message, as an address or as a form. */
export function encodeFor(
  visit: Visit,
  endpoint: Endpoint,
  message: XmlElement,
  relayState?: string,
): string | PostForm {
  const title = message.name.replace("samlp:", "");
  trace(visit, () => ({ from: "idp", to: "browser", title, xml: serialize(message) }));
  const encode = endpoint.binding === bindings.redirect ? encodeRedirect : encodePost;
  return encode(message, { relayState, key: visit.idp.key });
}
