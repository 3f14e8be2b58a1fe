import { namespaces } from "./names.ts";

type Prefix = keyof typeof namespaces;
type Child = XmlElement | string;
type XmlAttributes = Readonly<Record<string, string | undefined>>;

export interface XmlElement {
  readonly name: `${Prefix}:${string}`;
  /** Without a namespace, save `xml:lang`. Undefined ones are left out. */
  readonly attributes: XmlAttributes;
  readonly children: readonly Child[];
}

export function element(
  name: XmlElement["name"],
  attributes: XmlAttributes = {},
  ...children: (Child | undefined)[]
): XmlElement {
  return { name, attributes, children: children.filter((child) => child !== undefined) };
}

const references: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#x9;",
  "\n": "&#xA;",
  "\r": "&#xD;",
};

// XML 1.0 section 2.2: no escape can carry these.
const notXml = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

// Printable ASCII without `"`, `&`, `<` and `>` needs no escape, and most text is that.
const notPlain = /[^ !#-%'-;=?-~]/;

function escaped(text: string, special: RegExp): string {
  if (!notPlain.test(text)) return text;
  return text.replace(notXml, "\ufffd").replace(special, (character) => references[character] ?? character);
}

/** Canonical XML 2.2: attributes without a namespace come first. */
function attributeOrder(a: string, b: string): number {
  return Number(a.includes(":")) - Number(b.includes(":")) || (a < b ? -1 : 1);
}

/**
 * The element in Exclusive XML Canonicalization, the form that a signature covers. Writing that form
 * directly saves the signer a parse and a transform.
 */
export function canonical(node: XmlElement, declared: readonly Prefix[] = []): string {
  const prefix = node.name.slice(0, node.name.indexOf(":")) as Prefix;
  const known = declared.includes(prefix);
  let xml = known ? `<${node.name}` : `<${node.name} xmlns:${prefix}="${namespaces[prefix]}"`;
  for (const name of Object.keys(node.attributes).sort(attributeOrder)) {
    const value = node.attributes[name];
    if (value !== undefined) xml += ` ${name}="${escaped(value, /[&<"\t\n\r]/g)}"`;
  }
  xml += ">";
  const inScope = known ? declared : [...declared, prefix];
  for (const child of node.children) {
    xml += typeof child === "string" ? escaped(child, /[&<>\r]/g) : canonical(child, inScope);
  }
  return `${xml}</${node.name}>`;
}

/** The element as it is sent. Some parsers take these three for line ends, unless they are references. */
export function serialize(node: XmlElement): string {
  return canonical(node).replace(/[\u0085\u2028\u2029]/g, (character) => `&#${character.charCodeAt(0)};`);
}
