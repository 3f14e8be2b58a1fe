import { decodePost, decodeRedirect, type Received } from "../saml/decode.ts";
import { type Expectation, Incoming } from "../saml/incoming.ts";
import { type ReadAuthnRequest, readAuthnRequest } from "../saml/read-authn-request.ts";
import { type Check, runChecks } from "../saml/run-checks.ts";
import type { Verdict } from "../trace/events.ts";
import { exchangeOf } from "../trace/exchange.ts";
import type { TrustedSp } from "./trust.ts";
import { trace, type Visit } from "./visit.ts";

export class FromSp extends Incoming<TrustedSp> {
  #authnRequest?: ReadAuthnRequest;

  /** Read once for all the checks. */
  get authnRequest(): ReadAuthnRequest {
    this.#authnRequest ??= readAuthnRequest(this.message);
    return this.#authnRequest;
  }
}

export const clockSkewSeconds = 180;

export function decode({ request }: Visit): Received {
  return request.method === "POST" ? decodePost(request.body) : decodeRedirect(request.url);
}

export function incoming(visit: Visit, received: Received, kind: Expectation<TrustedSp>["kind"]): FromSp {
  const { config, sps } = visit.idp;
  return new FromSp(received, {
    kind,
    destination: new URL(visit.request.routeOptions.url ?? "", config.baseUrl).href,
    senders: sps,
    mayBeUnsigned: (sp) => kind === "AuthnRequest" && !sp.signsRequests,
    skewSeconds: clockSkewSeconds,
  });
}

/** Runs the checks, and traces the message with their verdicts whether it passes or not. */
export async function examine(
  visit: Visit,
  message: FromSp,
  checks: readonly Check<FromSp>[],
): Promise<void> {
  const verdicts: Verdict[] = [];
  try {
    await runChecks(checks, message, verdicts);
  } finally {
    visit.exchange = exchangeOf(message);
    const title = message.expected.kind;
    trace(visit, () => ({ from: "browser", to: "idp", title, xml: message.received.xml, checks: verdicts }));
  }
}
