import { checkSchema } from "../../saml/checks/check-schema.ts";
import { refuseComment } from "../../saml/checks/refuse-comment.ts";
import { refuseWrapping } from "../../saml/checks/refuse-wrapping.ts";
import { type Check, runChecks } from "../../saml/run-checks.ts";
import type { IncomingResponse } from "../incoming-response.ts";

/** Encryption hid the assertion from the earlier checks of shape, so they run again. */
export const decryptAssertion: Check<IncomingResponse> = {
  code: "decryption-failed",
  expects: "An encrypted assertion opens with a key of this SP, and is well shaped.",
  async fault(incoming) {
    incoming.openAssertion();
    await runChecks([refuseWrapping, checkSchema, refuseComment], incoming);
    return undefined;
  },
};
