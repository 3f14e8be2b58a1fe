import { serialize, type XmlElement } from "../../../services/saml/canonical-xml.ts";
import { decodeRedirect } from "../../../services/saml/decode.ts";
import { encryptionKey } from "../../../services/saml/encrypt.ts";
import { contextClasses, nameIdFormats, statusCodes } from "../../../services/saml/names.ts";
import { signed, signingKey } from "../../../services/saml/sign.ts";
import { newId } from "../../../services/saml/write-message.ts";
import {
  type AssertionFields,
  encryptedAssertion,
  type ResponseFields,
  writeAssertion,
  writeResponse,
} from "../../../services/saml/write-response.ts";
import { acs, Browser, idpId, idpKey, otherKey, partnerId, spId, spKey } from "./site.ts";

export const idpSigner = signingKey(idpKey.key, idpKey.cert);
export const otherSigner = signingKey(otherKey.key, otherKey.cert);
const forSp = encryptionKey(spKey.cert);

export const minutes = (count: number) => new Date(Date.now() + count * 60_000);
export const inTheClear = (assertion: XmlElement) => [assertion];
export const unsigned = (response: XmlElement) => response;
export const seal = (assertion: XmlElement) => encryptedAssertion(assertion, forSp);

/** Ways to depart from a valid Response, in the order in which one is made. */
export interface Change {
  assertion?: Partial<AssertionFields>;
  carry?: (assertion: XmlElement) => XmlElement[];
  response?: Partial<ResponseFields>;
  sign?: (response: XmlElement) => XmlElement | string;
  xml?: (xml: string) => string;
}

export const failure = (subCode?: string): Change => ({
  response: { status: { code: statusCodes.responder, subCode } },
  carry: () => [],
});

export const fromPartner: Change = {
  response: { issuer: partnerId },
  assertion: { issuer: partnerId },
  sign: (response) => signed(response, otherSigner),
};

export function answerTo(inResponseTo: string | undefined, change: Change = {}) {
  const assertion = writeAssertion({
    id: newId(),
    issuer: idpId,
    issueInstant: minutes(0),
    notOnOrAfter: minutes(5),
    audience: spId,
    recipient: acs,
    inResponseTo,
    nameId: {
      value: "_subject",
      format: nameIdFormats.transient,
      nameQualifier: idpId,
      spNameQualifier: spId,
    },
    authnInstant: minutes(0),
    sessionIndex: "_index",
    contextClass: contextClasses.password,
    attributes: { uid: ["jimh"], cn: ["Jim Hopper"], employeeType: ["admin"] },
    ...change.assertion,
  });
  const status = { code: statusCodes.success };
  const empty = writeResponse({
    id: newId(),
    issuer: idpId,
    destination: acs,
    inResponseTo,
    status,
    ...change.response,
  });
  const response = {
    ...empty,
    children: [...empty.children, ...(change.carry?.(assertion) ?? [seal(assertion)])],
  };
  const sent = change.sign?.(response) ?? signed(response, idpSigner);
  const xml = typeof sent === "string" ? sent : serialize(sent);
  return { SAMLResponse: Buffer.from(change.xml?.(xml) ?? xml).toString("base64") };
}

export function requestIdIn(location: string) {
  return / ID="([^"]+)"/.exec(decodeRedirect(location).xml)?.[1];
}

export async function begin(browser: Browser, path = "/app/secure") {
  return requestIdIn((await browser.visit(path)).location);
}

export async function logIn(browser: Browser, change: Change = {}, path = "/Shibboleth.sso/Login") {
  return browser.post(acs, answerTo(await begin(browser, path), change));
}

export async function loggedIn(site: Browser["site"], change: Change = {}) {
  const browser = new Browser(site);
  await logIn(browser, change);
  return browser;
}

/** Replaces every element of one name, at any depth. */
export function swap(tree: XmlElement, name: string, by: (found: XmlElement) => XmlElement[]): XmlElement {
  const children = tree.children.flatMap<XmlElement | string>((child) => {
    if (typeof child === "string") return [child];
    return child.name === name ? by(child) : [swap(child, name, by)];
  });
  return { ...tree, children };
}
