import { hostsWith } from "../../stacks/model/model.ts";
import type { Lab } from "../lab/lab.ts";
import { type Answer, fetchOnce } from "./fetch.ts";
import { type Door, GatewayAgent } from "./gateway-agent.ts";
import { statusWithCause } from "./idp-cause.ts";

export function doorOf(lab: Lab): Door {
  return { proxy: lab.proxy, ca: lab.secrets.ca };
}

/**
 * Asks the IdP and the SP how they are, from outside, which crosses both firewalls. Gives what is wrong.
 * The cause of an IdP's trouble costs a command on its host, which a caller that only polls can spare.
 */
export async function checkServices(
  lab: Lab,
  signal: AbortSignal,
  { withCause = true } = {},
): Promise<string[]> {
  const { idp, sp, partner } = lab.model.sites;
  const agent = new GatewayAgent(doorOf(lab));
  const check = (
    url: string,
    textOf: (answer: Answer) => string | Promise<string> = ({ body }) => body,
  ): Promise<string[]> =>
    fetchOnce(agent, url, { signal }).then(
      async (answer) =>
        answer.status === 200
          ? []
          : [`${url} answers ${answer.status}: ${(await textOf(answer)).trim().slice(0, 200)}`],
      (error: Error) => [`${url}: ${error.message}`],
    );
  const problems = await Promise.all([
    check(`${idp.url}/idp/status`, (answer) =>
      withCause && !signal.aborted ? statusWithCause(lab, answer) : answer.body,
    ),
    check(`${sp.url}/Shibboleth.sso/Status`),
    // SimpleSAMLphp has no status page, but it publishes its metadata at its entity ID.
    ...hostsWith(lab.model, "partner").map(() => check(partner.entityId)),
  ]);
  agent.destroy();
  return problems.flat();
}
