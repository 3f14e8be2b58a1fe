import {
  createCipheriv,
  createHmac,
  createPrivateKey,
  hash,
  randomBytes,
  X509Certificate,
} from "node:crypto";
import * as asn1 from "asn1js";

const oids = {
  data: "1.2.840.113549.1.7.1",
  shroudedKeyBag: "1.2.840.113549.1.12.10.1.2",
  certBag: "1.2.840.113549.1.12.10.1.3",
  x509Certificate: "1.2.840.113549.1.9.22.1",
  friendlyName: "1.2.840.113549.1.9.20",
  localKeyId: "1.2.840.113549.1.9.21",
  sha1And3Des: "1.2.840.113549.1.12.1.3",
  sha1: "1.3.14.3.2.26",
};

const iterations = 2048;

const sequence = (...value: asn1.AsnType[]): asn1.Sequence => new asn1.Sequence({ value });
const set = (...value: asn1.AsnType[]): asn1.Set => new asn1.Set({ value });
const oid = (value: string): asn1.ObjectIdentifier => new asn1.ObjectIdentifier({ value });
const integer = (value: number): asn1.Integer => new asn1.Integer({ value });
const octets = (bytes: Buffer): asn1.OctetString => new asn1.OctetString({ valueHex: bytes });
const der = (value: asn1.AsnType): Buffer => Buffer.from(value.toBER());
const typed = (type: string, value: asn1.AsnType, ...rest: asn1.AsnType[]): asn1.Sequence =>
  sequence(
    oid(type),
    new asn1.Constructed({ idBlock: { tagClass: 3, tagNumber: 0 }, value: [value] }),
    ...rest,
  );

export interface Pkcs12Contents {
  name: string;
  certificatePem: string;
  keyPem: string;
  password: string;
}

/**
 * A key and its certificate as browsers import them (RFC 7292). The wrapping is 3DES and SHA-1, which
 * PKI.js cannot write: older macOS and Windows read no other, and call AES a wrong password.
 */
export function pkcs12({ name, certificatePem, keyPem, password }: Pkcs12Contents): Buffer {
  const certificate = new X509Certificate(certificatePem).raw;
  const pairing = set(
    sequence(oid(oids.friendlyName), set(new asn1.BmpString({ value: name }))),
    sequence(oid(oids.localKeyId), set(octets(hash("sha1", certificate, "buffer")))),
  );
  const bags = [
    typed(oids.certBag, typed(oids.x509Certificate, octets(certificate)), pairing),
    typed(oids.shroudedKeyBag, shrouded(keyPem, password), pairing),
  ];
  const safe = der(sequence(...bags.map((bag) => typed(oids.data, octets(der(sequence(bag)))))));
  const salt = randomBytes(8);
  const mac = createHmac("sha1", derive(password, salt, "mac", 20))
    .update(safe)
    .digest();
  const digestInfo = sequence(sequence(oid(oids.sha1), new asn1.Null()), octets(mac));
  return der(
    sequence(
      integer(3),
      typed(oids.data, octets(safe)),
      sequence(digestInfo, octets(salt), integer(iterations)),
    ),
  );
}

function shrouded(keyPem: string, password: string): asn1.Sequence {
  const salt = randomBytes(8);
  const cipher = createCipheriv(
    "des-ede3-cbc",
    derive(password, salt, "key", 24),
    derive(password, salt, "iv", 8),
  );
  const key = createPrivateKey(keyPem).export({ type: "pkcs8", format: "der" });
  return sequence(
    sequence(oid(oids.sha1And3Des), sequence(octets(salt), integer(iterations))),
    octets(Buffer.concat([cipher.update(key), cipher.final()])),
  );
}

const purposes = { key: 1, iv: 2, mac: 3 };
const blockBytes = 64;

/** RFC 7292, appendix B.2, with SHA-1. */
function derive(password: string, salt: Buffer, purpose: keyof typeof purposes, length: number): Buffer {
  const inBlocks = (bytes: Buffer): Buffer =>
    Buffer.alloc(Math.ceil(bytes.length / blockBytes) * blockBytes, bytes);
  const input = Buffer.concat([inBlocks(salt), inBlocks(Buffer.from(`${password}\0`, "utf16le").swap16())]);
  let output = Buffer.alloc(0);
  while (output.length < length) {
    let digest = Buffer.concat([Buffer.alloc(blockBytes, purposes[purpose]), input]);
    for (let round = 0; round < iterations; round++) digest = hash("sha1", digest, "buffer");
    output = Buffer.concat([output, digest]);
    const addend = inBlocks(digest);
    for (let block = 0; block < input.length; block += blockBytes) {
      for (let i = blockBytes - 1, carry = 1; i >= 0; i--) {
        const sum = input.readUInt8(block + i) + addend.readUInt8(i) + carry;
        input[block + i] = sum & 0xff;
        carry = sum >> 8;
      }
    }
  }
  return output.subarray(0, length);
}
