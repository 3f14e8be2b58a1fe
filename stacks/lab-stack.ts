import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { DockerProvider } from "@cdktf/provider-docker/lib/provider/index.js";
import { App, DataResource, LocalBackend, TerraformStack } from "cdktf";
import type { Construct } from "constructs";
import {
  type Resource,
  resourcesOf,
  type TerraformJson,
  withHiddenUploads,
  withMarks,
} from "./builtin/resources.ts";
import { toTerraformData } from "./builtin/terraform-data.ts";
import type { LabOptions } from "./choose-description.ts";
import type { LabContext } from "./constructs/context.ts";
import { LabHost } from "./constructs/host.ts";
import { LabImages } from "./constructs/images.ts";
import { constructFor } from "./constructs/roles.ts";
import { ZoneNetwork } from "./constructs/zone.ts";
import { saveDeployment, terraformStateFile } from "./deployment.ts";
import { digest } from "./digest.ts";
import type { Zone } from "./model/addresses.ts";
import type { Application } from "./model/applications.ts";
import { describe } from "./model/describe.ts";
import { LabError } from "./model/lab-error.ts";
import { buildModel, type Model } from "./model/model.ts";
import type { FlowDescription, HostDescription } from "./model/schema.ts";
import { type Plan, planLab } from "./plan.ts";
import { provisioner } from "./provisioner.ts";
import type { State } from "./state.ts";
import { Templates } from "./templates.ts";

/** A whole lab. Callers say which hosts there are and who may talk to whom; the rest is derived at synthesis. */
export class LabStack extends TerraformStack {
  private state: State;
  /** The stack's Docker resources, once it is synthesized. */
  resources: readonly Resource[] = [];

  /** Reads the lab's description, and makes whatever keys it lacks. */
  static async open(scope: Construct, id: string, options: LabOptions = {}): Promise<LabStack> {
    return new LabStack(scope, id, await planLab(options));
  }

  constructor(
    scope: Construct,
    id: string,
    private readonly plan: Plan,
  ) {
    super(scope, id);
    this.state = plan.state;
  }

  get model(): Model {
    return buildModel(this.state.description);
  }

  /** Adds a plain host, with the lab's tools. */
  addHost(name: string, host: Omit<HostDescription, "role" | "virtual" | "balances">): void {
    this.add("hosts", name, host);
  }

  /** Lets a connection start. The firewall rules and routes that it needs follow. */
  addFlow(name: string, flow: FlowDescription): void {
    this.add("flows", name, flow);
  }

  private add(key: "hosts" | "flows", name: string, entry: object): void {
    const entries = this.state.description[key];
    if (Object.hasOwn(entries, name))
      throw new LabError(`${key}.${name} exists already.`, "Choose another name.");
    const description = describe({ ...this.state.description, [key]: { ...entries, [name]: entry } });
    buildModel(description);
    // No file describes this lab any more, so a later `sso-lab up` repairs it from what is stored.
    this.state = { ...this.state, description, source: undefined };
  }

  override prepareStack(): void {
    if (!this.node.tryFindChild("docker")) this.declareResources();
    super.prepareStack();
  }

  private declareResources(): void {
    const { state, model } = this;
    const { folder, secrets, dryRun } = this.plan;
    new LocalBackend(this, { path: terraformStateFile(folder) });
    // The embedded engine is started by `prepare`, after Terraform has configured the provider.
    new DockerProvider(this, "docker", { host: state.dockerHost, disableDockerDaemonCheck: true });

    // First made and last destroyed: its end removes whatever is left of the lab, whoever built it.
    const whole = new DataResource(this, "lab", { provisioners: [provisioner("release", folder)] });
    const prepare = new DataResource(this, "prepare", {
      provisioners: [provisioner("prepare", folder)],
      dependsOn: [whole],
    });
    const dependsOn = [prepare];
    const buildFolder = dryRun ? undefined : join(folder, "applications");
    const images = new LabImages(this, "images", { state, buildFolder, dependsOn });
    const network = (zone: Zone): ZoneNetwork =>
      new ZoneNetwork(this, `zone-${zone}`, { state, zone, dependsOn });
    const lab: LabContext = {
      state,
      model,
      secrets,
      templates: new Templates(state.description, state.base),
      zones: { external: network("external"), dmz: network("dmz"), internal: network("internal") },
      image: (base) => images.services(base),
      applicationImage: (name) =>
        images.application(model.applications.find((a) => a.name === name) as Application),
    };
    for (const host of model.hosts)
      new (constructFor({ lab, host }))(this, `host-${host.name}`, { lab, host });

    new DataResource(this, "settle", {
      provisioners: [provisioner("settle", folder)],
      dependsOn: this.node.findAll().flatMap((each) => (each instanceof LabHost ? [each.container] : [])),
    });
  }

  override toTerraform(): TerraformJson {
    const json: TerraformJson = super.toTerraform();
    const { folder, dryRun } = this.plan;
    this.resources = resourcesOf(json);
    const version = digest(
      JSON.stringify(this.state.description),
      ...this.resources.map((each) => each.settings),
    );
    for (const step of ["prepare", "settle"]) {
      Object.assign(json.resource.terraform_data?.[step] ?? {}, { triggers_replace: version });
    }
    // The JSON holds the lab's keys.
    mkdirSync(App.of(this).outdir, { recursive: true });
    chmodSync(App.of(this).outdir, 0o700);
    if (!dryRun) saveDeployment(folder, { state: this.state, resources: this.resources });
    return this.state.driver === "builtin"
      ? toTerraformData(json, this.resources, folder)
      : withHiddenUploads(withMarks(json, this.resources));
  }
}
