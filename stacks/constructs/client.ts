import { Construct } from "constructs";
import type { GatewayConfigFile } from "../../services/gateway/config.ts";
import { LABELS } from "../labels.ts";
import { permits } from "../model/flows.ts";
import type { RoleProps } from "./context.ts";
import { LabHost } from "./host.ts";
import { Setup } from "./setup.ts";

const GATEWAY_PORT = 3128;

/** The lab's one door: a web proxy on the external network, published on the machine's loopback. */
export class Client extends Construct {
  constructor(scope: Construct, id: string, { lab, host }: RoleProps) {
    super(scope, id);
    const { flows, names, description, hosts } = lab.model;
    const neighbours = hosts.filter(
      (each) => each.role === "host" && each.attachments[0].zone === "external",
    );
    const reachable = Object.entries(names).filter(
      ([, address]) =>
        permits(flows, host.address, address, "tcp") || neighbours.some((n) => n.address === address),
    );
    const setup = new Setup(lab);
    setup.nodeService<GatewayConfigFile>("gateway", {
      version: 1,
      port: GATEWAY_PORT,
      labName: lab.state.name,
      names: Object.fromEntries(reachable),
    });
    new LabHost(this, "host", {
      lab,
      host,
      setup,
      ports: [{ internal: GATEWAY_PORT, ip: "127.0.0.1", external: description.port }],
      labels: { [LABELS.port]: String(description.port) },
    });
  }
}
