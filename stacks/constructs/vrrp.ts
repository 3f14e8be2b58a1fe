import { peersOf } from "../model/model.ts";
import type { RoleProps } from "./context.ts";
import type { Setup } from "./setup.ts";

/** Debian gives keepalived and conntrackd no account of their own. */
const USER = "daemon";

export interface VrrpOptions {
  /** A service without which this host must not hold the addresses: the file that says 1 while it is down. */
  readonly downFile?: string;
  /** A program that is told "active" or "standby" whenever this host becomes that. */
  readonly onChange?: string;
}

interface Daemon {
  readonly name: "keepalived" | "conntrackd";
  readonly data: object;
  readonly capabilities: readonly string[];
  command(config: string): string[];
}

const runningConfig = (name: Daemon["name"]): string => `/run/${name}/${name}.conf`;

function addDaemon({ host }: RoleProps, setup: Setup, { name, data, capabilities, command }: Daemon): void {
  const config = setup.file(
    `/etc/${name}/${name}.conf`,
    setup.render(`${name}/${name}.conf`, { host, ...data }),
  );
  const copy = runningConfig(name);
  const start = setup.script(
    `/etc/${name}/start`,
    setup.render("network/with-interfaces.sh", { name, host, config, copy }),
  );
  setup.service({ name, user: USER, capabilities, command: [start, ...command(copy)] });
}

/** Runs keepalived on a host whose group has virtual addresses. */
export function addVrrp(props: RoleProps, setup: Setup, options: VrrpOptions = {}): void {
  if (props.host.virtual.length === 0) return;
  addDaemon(props, setup, {
    name: "keepalived",
    data: { user: USER, peers: peersOf(props.lab.model, props.host), ...options },
    // It sets its groups before it runs a command, even under its own account.
    capabilities: ["net_admin", "net_raw", ...(options.onChange ? ["setgid"] : [])],
    command: (config) => [
      ...["keepalived", "--dont-fork", "--log-console", "--no-syslog", "--vrrp", "--dont-respawn"],
      ...["pid", "vrrp_pid", "checkers_pid", "bfd_pid"].map((name) => `--${name}=/run/keepalived/${name}`),
      `--use-file=${config}`,
    ],
  });
}

/** Runs conntrackd on a firewall that is one of a pair. Gives what keepalived must do for it. */
export function addConnectionSync(props: RoleProps, setup: Setup): VrrpOptions {
  const [peer, third] = peersOf(props.lab.model, props.host);
  if (!peer || third) return {};
  addDaemon(props, setup, {
    name: "conntrackd",
    data: { peer },
    capabilities: ["net_admin"],
    command: (config) => ["conntrackd", "-C", config],
  });
  const script = setup.render("conntrackd/on-change.sh", { config: runningConfig("conntrackd") });
  return { onChange: setup.script("/etc/conntrackd/on-change", script) };
}
