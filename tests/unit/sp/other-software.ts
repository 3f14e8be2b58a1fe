import { execFileSync } from "node:child_process";
import { constants, createCipheriv, publicEncrypt, randomBytes } from "node:crypto";
import { SignedXml } from "xml-crypto";
import { element, serialize, type XmlElement } from "../../../services/saml/canonical-xml.ts";
import { algorithms, namespaces } from "../../../services/saml/names.ts";
import { signed } from "../../../services/saml/sign.ts";
import { temporaryFile } from "../support/keys.ts";
import { idpSigner } from "./answers.ts";
import { idpKey, spKey } from "./site.ts";

export function librarySigned(signatureAlgorithm: string, digestAlgorithm: string) {
  return (response: XmlElement) => {
    const signer = new SignedXml({
      privateKey: idpKey.key,
      signatureAlgorithm,
      canonicalizationAlgorithm: algorithms.exclusiveC14n,
    });
    signer.addReference({
      xpath: "/*",
      digestAlgorithm,
      transforms: [algorithms.envelopedSignature, algorithms.exclusiveC14n],
    });
    signer.computeSignature(serialize(response), { location: { reference: "/*/*[1]", action: "after" } });
    return signer.getSignedXml();
  };
}

/** As SimpleSAMLphp encrypts: CBC, with padding that is random up to its last byte. */
export function sealWithCbc(xml: string) {
  const [key, iv, clear] = [randomBytes(16), randomBytes(16), Buffer.from(xml)];
  const padding = 16 - (clear.length % 16);
  const cipher = createCipheriv("aes-128-cbc", key, iv).setAutoPadding(false);
  const data = cipher.update(Buffer.concat([clear, randomBytes(padding - 1), Buffer.of(padding)]));
  const value = (bytes: Buffer) =>
    element("xenc:CipherData", {}, element("xenc:CipherValue", {}, bytes.toString("base64")));
  const method = (Algorithm: string) => element("xenc:EncryptionMethod", { Algorithm });
  const wrapped = publicEncrypt({ key: spKey.cert, padding: constants.RSA_PKCS1_OAEP_PADDING }, key);
  return element(
    "saml:EncryptedAssertion",
    {},
    element(
      "xenc:EncryptedData",
      {},
      method(`${namespaces.xenc}aes128-cbc`),
      value(Buffer.concat([iv, data])),
    ),
    element("xenc:EncryptedKey", {}, method(algorithms.rsaOaep), value(wrapped)),
  );
}

/** As other IdPs write: indented, with typed values, a prefix list and a signature in the default namespace. */
export function signedByXmlsec(response: XmlElement) {
  const schemas =
    'xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const prefixes = `<InclusiveNamespaces xmlns="${algorithms.exclusiveC14n}" PrefixList="xs"/>`;
  const template = serialize(signed(response, idpSigner))
    .replace(/(<\/?)ds:/g, "$1")
    .replace("xmlns:ds=", "xmlns=")
    .replace("<samlp:Response ", `$&${schemas} `)
    .replaceAll("<saml:AttributeValue", '$& xsi:type="xs:string"')
    .replace("</Transform></Transforms>", `${prefixes}$&`)
    .replace(/><(?!\/)/g, ">\r\n  <");
  const id = ["--id-attr:ID", `${namespaces.samlp}:Response`];
  const key = ["--privkey-pem", `${idpKey.keyFile},${idpKey.certFile}`];
  const file = temporaryFile(template.replace(/<X509Data>.*<\/X509Data>/s, "<X509Data/>"));
  return execFileSync("xmlsec1", ["--sign", ...key, ...id, file], { encoding: "utf8" });
}
