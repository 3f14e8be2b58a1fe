import { expect, test } from "vitest";
import { element, serialize } from "../../../services/saml/canonical-xml.ts";
import { isExpired, readMetadata } from "../../../services/saml/read-metadata.ts";
import { signed } from "../../../services/saml/sign.ts";
import { entity, key, other, own } from "./entity.ts";

const aggregate = (attributes, ...members) => element("md:EntitiesDescriptor", attributes, ...members);

test("an entity of an aggregate lasts until the earliest validUntil above it", () => {
  const inner = aggregate(
    { validUntil: "2031-01-01T00:00:00Z" },
    entity("urn:a"),
    entity("urn:b", { validUntil: "2001-01-01T00:00:00Z" }),
  );
  const { sps } = readMetadata(serialize(aggregate({ validUntil: "2030-01-01T00:00:00Z" }, inner)));
  expect(sps.map((sp) => [isExpired(sp, Date.UTC(2029, 0)), isExpired(sp, Date.UTC(2030, 6))])).toEqual([
    [false, true],
    [true, true],
  ]);
});

test("keys keep to their use, and an endpoint must be a web address", () => {
  const [sp] = readMetadata(`\uFEFF\n${serialize(entity("urn:a", {}, "javascript:alert(1)"))}`).sps;
  expect([sp.signingCertificates.length, sp.encryptionCertificates.length, sp.assertionConsumers]).toEqual([
    1,
    2,
    [],
  ]);
});

const federation = aggregate({ ID: "_all" }, entity("urn:a"));
const published = serialize(signed(federation, key));

test("a signed aggregate is read", () => {
  expect(readMetadata(published, { signerCertificate: own.cert }).sps[0].entityId).toBe("urn:a");
});

test.each([
  [/must be signed/, serialize(federation), own.cert],
  [/changed after/, published.replace("urn:a", "urn:b"), own.cert],
  [/not signed with/, published, other.cert],
  [/another element/, published.replace('ID="_all"', 'ID="_new"'), own.cert],
  [/not SAML metadata/, "<html/>", undefined],
  [/line 2/, "<a>\n<b></a>", undefined],
  [/described twice/, serialize(aggregate({}, entity("urn:a"), entity("urn:a"))), undefined],
  [/not a date/, serialize(entity("urn:a", { validUntil: "soon" })), undefined],
  [/cannot be read/, serialize(entity("urn:a")).replace("MII", "AAA"), undefined],
])("metadata is refused with %s", (message, xml, signerCertificate) => {
  expect(() => readMetadata(xml, { signerCertificate })).toThrow(message);
});
