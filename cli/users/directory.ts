import { once } from "node:events";
import { connect, type TLSSocket } from "node:tls";
import { Client } from "ldapts";
import type { Host } from "../../stacks/model/hosts.ts";
import { LabError } from "../../stacks/model/lab-error.ts";
import { fullName, hostsWith } from "../../stacks/model/model.ts";
import { typed } from "../../stacks/typed.ts";
import type { Lab } from "../lab/lab.ts";
import { undoUnfinished } from "./all-or-nothing.ts";

const LDAPS = 636;
const HANDSHAKE_MS = 15_000;
/** The commit of the largest import is a single operation. */
const OPERATION_MS = 10 * 60_000;

export class NoDirectory extends LabError {}

async function secureSocket(lab: Lab, host: Host): Promise<TLSSocket> {
  const tunnel = await lab.connect(host.name, LDAPS);
  const socket = connect({ socket: tunnel, servername: fullName(lab.model, host), ca: lab.secrets.ca });
  try {
    await once(socket, "secureConnect", { signal: AbortSignal.timeout(HANDSHAKE_MS) });
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

async function reach(lab: Lab): Promise<TLSSocket> {
  const hosts = hostsWith(lab.model, "directory");
  const causes: string[] = [];
  for (const host of hosts) {
    try {
      // The tunnel reaches a host that is cut, but the IdP would not see what was written there.
      if (hosts.length > 1 && (await lab.exec(host.name, ["test", "-e", "/run/lab/cut"])).code === 0) {
        causes.push(`${host.name} is cut`);
      } else return await secureSocket(lab, host);
    } catch (error) {
      const away = error instanceof LabError || /ENOENT|ECONNREFUSED/.test(String(error));
      causes.push(away ? `${host.name} is not running` : `${host.name}: ${(error as Error).message}`);
    }
  }
  throw new NoDirectory(
    `The directory does not answer (${causes.join("; ")}).`,
    `\`${typed("up", lab.name)}\` brings it back.`,
  );
}

/** Works as the administrator, on the first directory server that can be used. The caller holds the lab's lock. */
export async function withDirectory<T>(lab: Lab, work: (client: Client) => Promise<T>): Promise<T> {
  const socket = await reach(lab);
  const createSecureConnection = (): TLSSocket => {
    if (socket.destroyed) throw new Error("The connection has closed.");
    return socket;
  };
  const client = new Client({ url: "ldaps://tunnel", timeout: OPERATION_MS, createSecureConnection });
  try {
    await client.bind(lab.model.directory.admin, lab.secrets.password("ldap-admin"));
    await undoUnfinished(client, lab.folder);
    return await work(client);
  } catch (error) {
    if (error instanceof LabError || client.isConnected) throw error;
    throw new LabError(
      "The connection to the directory was lost.",
      `Run \`${typed("up", lab.name)}\`, then this command again: it is safe to repeat.`,
    );
  } finally {
    await client.unbind().catch(() => {});
  }
}
