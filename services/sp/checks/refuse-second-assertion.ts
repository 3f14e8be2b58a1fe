import type { Check } from "../../saml/run-checks.ts";
import { assertionsIn, type IncomingResponse } from "../incoming-response.ts";

/** With two, the one that was verified need not be the one that is used. */
export const refuseSecondAssertion: Check<IncomingResponse> = {
  code: "several-assertions",
  expects: "It carries at most one assertion.",
  fault({ document }) {
    const { length } = assertionsIn(document.root);
    return length > 1 ? `It carries ${length} assertions.` : undefined;
  },
};
