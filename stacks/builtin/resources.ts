import { digest } from "../digest.ts";
import { LABELS } from "../labels.ts";

type Block = Record<string, unknown>;

export interface TerraformJson {
  resource: Record<string, Record<string, Block> | undefined>;
  provider?: Block;
  terraform: { required_providers?: Block };
}

/** A `docker_*` resource of the synthesized stack. */
export interface Resource {
  /** Such as `docker_container.sp1`. */
  readonly address: string;
  readonly type: string;
  readonly attributes: Block;
  /** The addresses of the Docker resources that it refers to. */
  readonly needs: readonly string[];
  /** A hash of its attributes and of those of all that it needs. */
  readonly settings: string;
}

/** Also matches Terraform's escapes, `$${` and `%%{`, so that what follows one is never taken for a reference. */
const EXPRESSION = /\$\$\{|%%\{|\$\{(docker_\w+\.[\w-]+)\.(?:id|name|image_id)\}/g;

/** Puts each Docker resource's name where the attributes refer to it: the API takes a name wherever it takes an id. */
export function resolved({ attributes }: Resource, all: readonly Resource[]): unknown {
  const nameOf = (address: string): string =>
    String(all.find((each) => each.address === address)?.attributes.name);
  const resolve = (match: string, address?: string): string => (address ? nameOf(address) : match.slice(1));
  return JSON.parse(JSON.stringify(attributes), (_, value) =>
    typeof value === "string" ? value.replace(EXPRESSION, resolve) : value,
  );
}

/** The labels by which a container or network is known again, whichever driver made it. */
export function marksOf({ address, settings }: Resource): Record<string, string> {
  return { [LABELS.resource]: address, [LABELS.settings]: settings };
}

/** Has the provider set the labels that the builtin driver sets itself. */
export function withMarks(json: TerraformJson, resources: readonly Resource[]): TerraformJson {
  const marked = structuredClone(json);
  for (const resource of resources) {
    const labels = marked.resource[resource.type]?.[resource.address.slice(resource.type.length + 1)]?.labels;
    const marks = Object.entries(marksOf(resource)).map(([label, value]) => ({ label, value }));
    if (Array.isArray(labels)) labels.push(...marks);
  }
  return marked;
}

/** The provider does not call uploads sensitive, so Terraform's plan would print them, keys and all. */
export function withHiddenUploads(json: TerraformJson): TerraformJson {
  const hidden = structuredClone(json);
  for (const { upload = [] } of Object.values(hidden.resource.docker_container ?? {})) {
    for (const file of upload as Block[]) file.content_base64 &&= `\${sensitive("${file.content_base64}")}`;
  }
  return hidden;
}

/** The stack's Docker resources, each after those that it needs. */
export function resourcesOf(json: TerraformJson): Resource[] {
  const found = new Map<string, Resource>();
  const visit = (address: string): Resource => {
    const known = found.get(address);
    if (known) return known;
    const [type = "", name = ""] = address.split(".");
    const { "//": _note, depends_on: _order, lifecycle, ...attributes } = json.resource[type]?.[name] ?? {};
    // An image's name holds a hash of its content, so where its context lies makes no difference.
    const ignored = [
      "build",
      ...((lifecycle as { ignore_changes?: string[] } | undefined)?.ignore_changes ?? []),
    ];
    const text = JSON.stringify(Object.entries(attributes).filter(([key]) => !ignored.includes(key)));
    const needs = [...new Set([...text.matchAll(EXPRESSION)].flatMap((match) => match[1] ?? []))];
    const settings = digest(text, ...needs.map((each) => visit(each).settings));
    found.set(address, { address, type, attributes, needs, settings });
    return visit(address);
  };
  for (const [type, blocks] of Object.entries(json.resource)) {
    if (type.startsWith("docker_")) for (const name of Object.keys(blocks ?? {})) visit(`${type}.${name}`);
  }
  return [...found.values()];
}
