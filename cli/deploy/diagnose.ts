import { listExisting } from "../../stacks/builtin/existing.ts";
import { isEmbedded } from "../../stacks/docker-host.ts";
import { LABELS } from "../../stacks/labels.ts";
import { LabError } from "../../stacks/model/lab-error.ts";
import { typed } from "../../stacks/typed.ts";
import { healthOfHosts, isSound } from "../lab/health.ts";
import type { Lab } from "../lab/lab.ts";
import { lastLines } from "../lab/logs.ts";

/** Looks for the reason why a lab did not come up. */
export async function diagnose(lab: Lab, symptom: Error): Promise<LabError> {
  const findings = [`The lab did not come up: ${symptom.message}`];
  const existing = await listExisting(lab.docker, lab.state.id);
  const ailing = (await healthOfHosts(lab)).filter((health) => !isSound(health));
  let logs = "logs HOST";
  for (const { host, state, problems } of ailing.slice(0, 3)) {
    const own = existing.filter(({ labels }) => labels[LABELS.host] === host.name);
    const culprit =
      own.find(({ container }) => container?.State !== "running") ??
      own.find((each) => !each.labels[LABELS.application]);
    const application = culprit?.labels[LABELS.application];
    if (application) logs = `logs ${host.name} --application ${application}`;
    const log = culprit ? await lastLines(lab.docker.getContainer(culprit.id), 8) : "";
    findings.push(
      `\n${host.name}: ${problems.join(", ") || `it is ${state}`}. Its log ends:`,
      log.replace(/^/gm, "    "),
    );
  }
  const nothingCrosses =
    ailing.length === 0 && /could not connect|no answer|cannot reach/.test(symptom.message);
  if (nothingCrosses && !isEmbedded(lab.state.dockerHost)) {
    findings.push(
      "Every host runs, but connections do not cross the firewalls. Docker 28 and later drop packets that are " +
        "routed from one bridge to another unless the engine honours the option trusted_host_interfaces.",
      'Update Docker to 28.2 or later and, if that is not enough, set "allow-direct-routing": true in its daemon.json.',
    );
  }
  const cure = `\`${typed(logs, lab.name)}\` shows the whole log, and \`${typed("up", lab.name)}\` tries again.`;
  return new LabError(findings.join("\n"), cure);
}
