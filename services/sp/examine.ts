import type { Incoming } from "../saml/incoming.ts";
import { Refusal } from "../saml/refusal.ts";
import { type Check, runChecks } from "../saml/run-checks.ts";
import { newId } from "../saml/write-message.ts";
import type { Step, Verdict } from "../trace/events.ts";
import { exchangeOf } from "../trace/exchange.ts";
import type { SpNode } from "./node.ts";

const traced = new WeakSet<Refusal>();

/** Shows the console a refusal, unless it has been shown with its message. */
export function traceRefusal(sp: SpNode, refusal: Refusal, path: string): void {
  if (traced.has(refusal)) return;
  sp.trace(() => ({
    exchange: newId(),
    from: "browser",
    to: "sp",
    title: `${path} refused`,
    refusal: { code: refusal.code, reason: refusal.message },
  }));
}

/** Runs the checks on a message from an IdP, and shows the console the message and each verdict. */
export async function examine<Message extends Incoming>(
  sp: SpNode,
  checks: readonly Check<Message>[],
  incoming: Message,
  clearXml: () => string = () => incoming.received.xml,
): Promise<void> {
  const verdicts: Verdict[] = [];
  const step = (outcome: string): Step => ({
    exchange: exchangeOf(incoming),
    from: "browser",
    to: "sp",
    title: `${incoming.expected.kind} ${outcome}`,
    xml: clearXml(),
    checks: verdicts,
  });
  try {
    await runChecks(checks, incoming, verdicts);
    sp.trace(() => step("accepted"));
  } catch (error) {
    if (error instanceof Refusal) {
      traced.add(error);
      sp.trace(() => ({ ...step("refused"), refusal: { code: error.code, reason: error.message } }));
    }
    throw error;
  }
}
