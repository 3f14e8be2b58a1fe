import type { Image } from "@cdktf/provider-docker/lib/image/index.js";
import type { BaseName } from "../images.ts";
import type { Zone } from "../model/addresses.ts";
import type { Host } from "../model/hosts.ts";
import type { Model } from "../model/model.ts";
import type { Secrets } from "../pki/secrets.ts";
import type { State } from "../state.ts";
import type { Templates } from "../templates.ts";
import type { ZoneNetwork } from "./zone.ts";

/** What the constructs of one lab share. */
export interface LabContext {
  readonly state: State;
  readonly model: Model;
  readonly secrets: Secrets;
  readonly templates: Templates;
  readonly zones: Readonly<Record<Zone, ZoneNetwork>>;
  /** A base image with our services on top. */
  image(base: BaseName): Image;
  /** The image of a user's own application, by the application's name. */
  applicationImage(name: string): Image;
}

export interface RoleProps {
  readonly lab: LabContext;
  readonly host: Host;
}
