import type { Incoming } from "../../saml/incoming.ts";
import { readHeader } from "../../saml/read-message.ts";
import { quote } from "../../saml/refusal.ts";
import type { Check } from "../../saml/run-checks.ts";
import type { SpNode } from "../node.ts";
import { markSeen } from "../replay-record.ts";

/** A LogoutRequest that is used again could end a later session. */
export function refuseLogoutReplay(sp: SpNode): Check<Incoming> {
  return {
    code: "replay",
    expects: "It is seen for the first time.",
    async fault({ message, sender }) {
      const { id } = readHeader(message);
      const first = await markSeen(sp, sender.entityId, id);
      return first ? undefined : `The LogoutRequest ${quote(id)} has been used.`;
    },
  };
}
