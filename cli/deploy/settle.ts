import { listExisting } from "../../stacks/builtin/existing.ts";
import { hostsWith } from "../../stacks/model/model.ts";
import { restore } from "../lab/cable.ts";
import type { HostHealth } from "../lab/health.ts";
import type { Lab } from "../lab/lab.ts";
import { keepTrying } from "../patience.ts";
import { balancedNodes } from "../probe/balancer.ts";
import { type Login, logIn, loginUrl } from "../probe/login.ts";
import { checkRedundancy } from "../probe/redundancy.ts";
import { directoryProblems } from "../probe/replication.ts";
import { checkServices, doorOf } from "../probe/services.ts";
import { Visitor } from "../probe/visitor.ts";
import { publishServiceProviders } from "../trust/publish.ts";
import { sampleLogin } from "../users/sample-login.ts";
import { settleUsers } from "../users/settle.ts";
import { diagnose } from "./diagnose.ts";
import { settleNames } from "./names.ts";

const PATIENCE_IN_SECONDS = 90;

async function expectNone(found: Promise<string[]>): Promise<void> {
  const problems = await found;
  if (problems.length > 0) throw new Error(problems.join("\n"));
}

/** Nothing starts a container again, such as that of an application which crashed. */
async function hasEndedContainer(lab: Lab): Promise<boolean> {
  return (await listExisting(lab.docker, lab.state.id)).some(
    ({ container }) => container?.State === "exited",
  );
}

/** Stricter than `checkRedundancy`: a balancer that has just started calls a node up before its first check. */
async function expectAllNodes(lab: Lab, balancer: string): Promise<void> {
  const away = (await balancedNodes(lab, balancer)).find(
    ({ status, check }) => status !== "UP" || !/OK$/.test(check),
  );
  if (away) throw new Error(`${balancer} cannot reach ${away.name} (${away.check})`);
}

async function expectLogin(lab: Lab, login: Login): Promise<void> {
  const visitor = new Visitor(doorOf(lab));
  try {
    const page = await logIn(visitor, loginUrl(lab.model, "/Shibboleth.sso/Session"), login);
    const arrived = page.url.endsWith("/Session") && page.text.includes(lab.model.sites.idp.entityId);
    if (!arrived)
      throw new Error(
        `${login.uid} cannot log in. ${page.url.split("?")[0]} says: ${page.text.slice(0, 300)}`,
      );
  } finally {
    visitor.close();
  }
}

/**
 * Does what is left once the containers run, and returns when a login works, with who made it.
 * `kept` is the health of the hosts that were already there. `booted` is called once all the services answer.
 */
export async function settle(
  lab: Lab,
  kept: readonly HostHealth[],
  booted = (): void => {},
): Promise<Login | undefined> {
  await Promise.all(
    kept.map(async (health) => {
      if (health.state === "cut") await restore(lab, health.host.name);
      await settleNames(lab, health);
    }),
  );
  // Only the last try's failure is shown, so only that try need look for causes.
  const patiently = (seconds: number, check: (isLast: boolean) => Promise<void>): Promise<void> =>
    keepTrying(
      seconds,
      () => check(false),
      () => hasEndedContainer(lab),
    )
      .catch(() => check(true))
      .catch(async (error: Error) => {
        throw await diagnose(lab, error);
      });
  const balancers = hostsWith(lab.model, "balancer");
  await patiently(PATIENCE_IN_SECONDS, async (isLast) => {
    await expectNone(checkServices(lab, AbortSignal.timeout(3000), { withCause: isLast }));
    await Promise.all(balancers.map(({ name }) => expectAllNodes(lab, name)));
  });
  booted();
  // Before users are written, so that it is to a server that has caught up; and after, so that both know them.
  await patiently(PATIENCE_IN_SECONDS, () => expectNone(checkRedundancy(lab)));
  await Promise.all([settleUsers(lab), publishServiceProviders(lab)]);
  await patiently(PATIENCE_IN_SECONDS, () => expectNone(directoryProblems(lab)));
  const login = await sampleLogin(lab);
  if (login) await patiently(15, () => expectLogin(lab, login));
  return login;
}
