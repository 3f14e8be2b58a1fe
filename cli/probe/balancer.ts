import type { NodeView } from "../../services/console/news.ts";
import type { Host } from "../../stacks/model/hosts.ts";
import type { Lab } from "../lab/lab.ts";

export type BalancedNode = Omit<NodeView, "clients">;

const STICKS = /key=(\S+) .*server_(?:key|name)=(\S+)/g;

function ask(lab: Lab, balancer: string, commands: readonly string[]): Promise<string> {
  return lab.run(balancer, ["socat", "-", "/run/haproxy/admin.sock"], `${commands.join(";")}\n`);
}

/** How a balancer sees its nodes. */
export async function balancedNodes(lab: Lab, balancer: string): Promise<BalancedNode[]> {
  const csv = await ask(lab, balancer, ["show stat -1 4 -1"]);
  const [head = [], ...rows] = csv
    .replace(/^# /, "")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => {
    const cell = (column: string): string => row[head.indexOf(column)] ?? "";
    return {
      pool: cell("pxname"),
      name: cell("svname"),
      status: cell("status"),
      check: cell("check_status").replace("* ", ""),
      connections: Number(cell("scur")),
      total: Number(cell("stot")),
    };
  });
}

/** The address of each client that a balancer remembers, with the node that it sticks to. */
export async function stuckClients(
  lab: Lab,
  { name, balances }: Host,
): Promise<{ client: string; node: string }[]> {
  const commands = Object.keys(balances).map((pool) => `show table ${pool}`);
  const tables = await ask(lab, name, commands);
  return [...tables.matchAll(STICKS)].map(([, client = "", node = ""]) => ({ client, node }));
}
