import { join } from "node:path";
import { Image, type ImageConfig } from "@cdktf/provider-docker/lib/image/index.js";
import type { ITerraformDependable } from "cdktf";
import { Construct } from "constructs";
import { ApplicationFolder } from "../application-folder.ts";
import { digest } from "../digest.ts";
import { type BaseName, baseImage, servicesLayer } from "../images.ts";
import { literal } from "../literal.ts";
import type { Application } from "../model/applications.ts";
import type { State } from "../state.ts";

export interface LabImagesProps {
  readonly state: State;
  /** Where a user's application is copied to be built. Without it, as in a dry run, nothing is copied. */
  readonly buildFolder?: string;
  readonly dependsOn: ITerraformDependable[];
}

/** The images that a lab's containers run. Each is declared when it is first asked for. */
export class LabImages extends Construct {
  constructor(
    scope: Construct,
    id: string,
    private readonly props: LabImagesProps,
  ) {
    super(scope, id);
  }

  private once(id: string, config: () => ImageConfig): Image {
    const known = this.node.tryFindChild(id);
    if (known) return known as Image;
    const image = new Image(this, id, { ...config(), keepLocally: true, dependsOn: this.props.dependsOn });
    image.overrideLogicalId(id);
    return image;
  }

  private built(name: string, context: string, base: string, version: string): ImageConfig {
    const content = digest(base, version);
    return {
      name: `sso-lab/${name}:${content}`,
      buildAttribute: { context: literal(context), buildArgs: { BASE: base } },
      triggers: { content },
    };
  }

  services(base: BaseName): Image {
    const { context, version } = servicesLayer();
    return this.once(base, () => this.built("services", context, baseImage(base).tag, version));
  }

  application({ name, image, folder = "." }: Application): Image {
    return this.once(`application_${name}`, () => {
      if (image) return { name: image };
      const source = new ApplicationFolder(this.props.state, folder);
      const { version } = source;
      const context = join(this.props.buildFolder ?? "", name, version);
      if (this.props.buildFolder) source.copyTo(context);
      return this.built(`application-${name}`, context, baseImage("base").tag, version);
    });
  }
}
