import { Network } from "@cdktf/provider-docker/lib/network/index.js";
import type { ITerraformDependable } from "cdktf";
import { Construct } from "constructs";
import { bridgeName, labLabels, resourceName } from "../labels.ts";
import { addressAt, ZONES, type Zone } from "../model/addresses.ts";
import type { State } from "../state.ts";

export interface ZoneProps {
  readonly state: State;
  readonly zone: Zone;
  readonly dependsOn: ITerraformDependable[];
}

/** One of the three networks: a bridge that leads nowhere but to the firewalls on it. */
export class ZoneNetwork extends Construct {
  readonly network: Network;

  constructor(scope: Construct, id: string, { state, zone, dependsOn }: ZoneProps) {
    super(scope, id);
    const subnet = state.description.subnets[zone];
    const others = ZONES.filter((each) => each !== zone).map((each) => bridgeName(state, each));
    this.network = new Network(this, "network", {
      name: resourceName(state, zone),
      driver: "bridge",
      // Not `internal`: Docker would then drop the packets that our firewalls route.
      ipamConfig: [{ subnet, gateway: addressAt(subnet, 1) }],
      options: {
        "com.docker.network.bridge.name": bridgeName(state, zone),
        "com.docker.network.bridge.enable_ip_masquerade": "false",
        // From engine 28 on, packets from another bridge are dropped. From 28.2 on, those named here pass.
        "com.docker.network.bridge.trusted_host_interfaces": others.join(":"),
        // The engine keeps an address only where it must reach the client's published port.
        ...(zone === "external" ? {} : { "com.docker.network.bridge.inhibit_ipv4": "true" }),
      },
      labels: labLabels(state),
      dependsOn,
      lifecycle: { ignoreChanges: ["options"] },
    });
    this.network.overrideLogicalId(zone);
  }
}
