import { constants, createCipheriv, type KeyObject, publicEncrypt, X509Certificate } from "node:crypto";
import { element, serialize, type XmlElement } from "./canonical-xml.ts";
import { keyInfo } from "./key-info.ts";
import { algorithms, namespaces } from "./names.ts";
import { randomBytes } from "./random.ts";

export interface EncryptionKey {
  readonly publicKey: KeyObject;
  /** Tells a recipient with several keys which one to use. */
  readonly keyInfo: XmlElement;
}

export function encryptionKey(certPem: string): EncryptionKey {
  const { publicKey } = new X509Certificate(certPem);
  if (publicKey.asymmetricKeyType !== "rsa") throw new Error("A SAML encryption key must be an RSA key.");
  return { publicKey, keyInfo: keyInfo(certPem) };
}

function cipherData(bytes: Buffer): XmlElement {
  return element("xenc:CipherData", {}, element("xenc:CipherValue", {}, bytes.toString("base64")));
}

/** An `EncryptedData` element: AES-128-GCM under a fresh key, which travels under RSA-OAEP. */
export function encrypted(content: XmlElement, key: EncryptionKey): XmlElement {
  const secret = randomBytes(16);
  const iv = randomBytes(12);
  const cipher = createCipheriv("aes-128-gcm", secret, iv);
  // XML Encryption 1.1, 5.2.4: the IV, the cipher text, then the tag.
  const sealed = Buffer.concat([
    iv,
    cipher.update(serialize(content), "utf8"),
    cipher.final(),
    cipher.getAuthTag(),
  ]);
  const wrapped = publicEncrypt({ key: key.publicKey, padding: constants.RSA_PKCS1_OAEP_PADDING }, secret);
  return element(
    "xenc:EncryptedData",
    { Type: `${namespaces.xenc}Element` },
    element("xenc:EncryptionMethod", { Algorithm: algorithms.aes128Gcm }),
    element(
      "ds:KeyInfo",
      {},
      element(
        "xenc:EncryptedKey",
        {},
        element("xenc:EncryptionMethod", { Algorithm: algorithms.rsaOaep }),
        key.keyInfo,
        cipherData(wrapped),
      ),
    ),
    cipherData(sealed),
  );
}
