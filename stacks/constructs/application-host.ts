import { Container } from "@cdktf/provider-docker/lib/container/index.js";
import { Construct } from "constructs";
import type { AppsConfigFile } from "../../services/apps/config.ts";
import { LABELS, labLabels, resourceName } from "../labels.ts";
import { literal } from "../literal.ts";
import { isSample, SAMPLE_PORT } from "../model/applications.ts";
import { CONTAINED, LabHost, type LabHostProps } from "./host.ts";
import { pagesConfig } from "./service-config.ts";

/** Images such as nginx's start as root and then change to an account of their own. */
const IMAGE_CAPABILITIES = ["CAP_CHOWN", "CAP_DAC_OVERRIDE", "CAP_FOWNER", "CAP_SETUID", "CAP_SETGID"];

/** A host that also runs the applications, on its loopback. Each of the user's own is a container on its network. */
export class ApplicationHost extends Construct {
  constructor(scope: Construct, id: string, props: LabHostProps) {
    super(scope, id);
    const { lab, host, setup } = props;
    const { applications, sites } = lab.model;
    if (applications.some(isSample)) {
      setup.nodeService<AppsConfigFile>("apps", {
        version: 1,
        port: SAMPLE_PORT,
        idpLogoutUrls: { [sites.idp.entityId]: `${sites.idp.url}/idp/profile/Logout` },
        pages: pagesConfig(lab, setup),
      });
    }
    const own = applications.filter((each) => !isSample(each));
    const { container } = new LabHost(this, "host", { ...props, guarded: own });

    for (const { name, port, folder, command, env } of own) {
      new Container(this, `application-${name}`, {
        ...CONTAINED,
        name: resourceName(lab.state, `${host.name}.${name}`),
        image: lab.applicationImage(name).imageId,
        networkMode: `container:${container.id}`,
        command: command?.map(literal),
        env: Object.entries({ ...env, PORT: port }).map(([key, value]) => literal(`${key}=${value}`)),
        ...(folder ? { user: "apps", workingDir: "/app" } : {}),
        capabilities: { drop: ["ALL"], add: folder ? undefined : IMAGE_CAPABILITIES },
        labels: labLabels(lab.state, { [LABELS.host]: host.name, [LABELS.application]: name }),
        lifecycle: { ignoreChanges: ["log_opts", "ulimit"] },
      }).overrideLogicalId(`${host.name}_${name}`);
    }
  }
}
