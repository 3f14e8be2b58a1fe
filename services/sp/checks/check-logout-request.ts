import type { Incoming } from "../../saml/incoming.ts";
import { readStatusResponse } from "../../saml/read-message.ts";
import { quote } from "../../saml/refusal.ts";
import type { Check } from "../../saml/run-checks.ts";
import type { SpNode } from "../node.ts";

/** One IdP may not answer for another. */
export function checkLogoutRequest(sp: SpNode): Check<Incoming> {
  return {
    code: "unknown-request",
    expects: "The LogoutRequest that it answers went to this IdP and is still open.",
    async fault({ message, sender }) {
      const { inResponseTo } = readStatusResponse(message);
      const pending = inResponseTo ? await sp.pendingLogouts.get(inResponseTo) : undefined;
      if (pending?.idp === sender.entityId) return undefined;
      return `InResponseTo is ${quote(inResponseTo)}, and this node sent no such logout.`;
    },
  };
}
