import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { eventually, lab, leaderOf, namesOf } from "./lab.ts";

async function httpsIn(host: string, command: string[]): Promise<string[]> {
  return (
    (await lab.run(host, command)).match(/(?<=ESTABLISHED )src=\S+ dst=\S+ sport=\d+ dport=443\b/g) ?? []
  );
}

/** The open HTTPS connections in a firewall's kernel. */
export const carried = (host: string) => httpsIn(host, ["conntrack", "-L", "-p", "tcp"]);

/** Those that the other firewall has told it of. */
export const toldOf = (host: string) =>
  httpsIn(host, ["conntrackd", "-C", "/run/conntrackd/conntrackd.conf", "-e"]);

const optionsFor = (connection: string) => [
  "-p",
  "tcp",
  ...`--${connection.replaceAll(" ", " --")}`.split(/[ =]/),
];

/** Puts a connection into a firewall's kernel, unless it is there. */
export const enter = (host: string, connection: string) =>
  lab.exec(host, [
    "conntrack",
    "-I",
    ...optionsFor(connection),
    "--state",
    "ESTABLISHED",
    "--timeout",
    "120",
  ]);

export const remove = (host: string, connection: string) =>
  lab.run(host, ["conntrack", "-D", ...optionsFor(connection)]);

/** Notes what a pair carries now. `untilTold` gives the connections opened since, once the standby knows them. */
export async function watchPair(group: string) {
  const active = await leaderOf(group);
  const [standby] = namesOf(group).filter((name) => name !== active);
  const before = await carried(active);
  const untilTold = () =>
    eventually(async () => {
      // A balancer's check is open for a moment too, so only what is seen twice counts.
      const seen = await carried(active);
      await sleep(500);
      const opened = (await carried(active)).filter((each) => seen.includes(each) && !before.includes(each));
      expect(opened).not.toEqual([]);
      expect(await toldOf(standby)).toEqual(expect.arrayContaining(opened));
      return opened;
    });
  return { active, standby, untilTold };
}
