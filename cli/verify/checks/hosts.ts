import { hostsWith } from "../../../stacks/model/model.ts";
import { healthOfHosts, isSound } from "../../lab/health.ts";
import { balancedNodes } from "../../probe/balancer.ts";
import { listed } from "../../wording.ts";
import type { Check } from "../check.ts";
import { balancedHosts } from "../nodes.ts";

export const hosts: Check = {
  id: "hosts",
  title: "Every host and its services run",
  async run({ lab }, notes): Promise<void> {
    const healths = await healthOfHosts(lab);
    notes.expectNone(
      healths
        .filter((health) => !isSound(health))
        .map(({ host, state, problems }) => [`${host.name} is ${state}`, ...problems].join(", but ")),
      `${listed(healths.map(({ host }) => host.name))} run`,
    );
  },
};

export const balancer: Check = {
  id: "balancer",
  title: "The balancer watches its nodes, and finds them up",
  async run({ lab, model }, notes): Promise<void> {
    const wanted = balancedHosts(model).map(({ name }) => name);
    for (const { name } of hostsWith(model, "balancer")) {
      const seen = await balancedNodes(lab, name);
      const wrong = wanted.flatMap((node) => {
        const view = seen.find((each) => each.name === node);
        if (!view) return `${name} does not know ${node}`;
        return view.status.startsWith("UP")
          ? []
          : `${name} has ${node} as "${view.status}" ${view.check}`.trim();
      });
      notes.expectNone(wrong, `${name} has ${listed(wanted)} as UP`);
    }
  },
};

export const software: Check = {
  id: "software",
  title: "The software that runs",
  async run({ lab, model }, notes): Promise<void> {
    const script = `. /etc/os-release; echo "$PRETTY_NAME"; dpkg-query -W -f '\${Package} \${Version}\\n' haproxy iptables nodejs slapd`;
    const [first] = hostsWith(model, "directory");
    const [system, ...packages] = (await lab.run(first?.name ?? "", ["bash", "-c", script]))
      .trim()
      .split("\n");
    notes.observe(`${first?.name} runs ${system}, with ${listed(packages)}; no behaviour shows a licence`);
  },
};

export const footprint: Check = {
  id: "footprint",
  title: "What the lab takes of the machine",
  async run({ lab, model }, notes): Promise<void> {
    const used = await Promise.all(
      model.hosts.map(async ({ name }) => {
        const stats = await lab
          .container(name)
          .stats({ stream: false, "one-shot": true })
          .catch(lab.notRunning(name));
        return stats.memory_stats.usage ?? 0;
      }),
    );
    const mebibytes = Math.round(used.reduce((sum, each) => sum + each, 0) / 2 ** 20);
    const memory = mebibytes > 0 ? `, using ${mebibytes} MiB of memory with their file caches` : "";
    notes.observe(`${used.length} hosts are containers on one Docker engine${memory}`);
  },
};
