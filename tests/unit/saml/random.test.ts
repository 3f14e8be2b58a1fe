import { expect, test } from "vitest";
import { randomBytes } from "../../../services/saml/random.ts";

test("no random bytes are given out twice or as zeros, also across refills", () => {
  const sizes = Array.from({ length: 2000 }, (_, index) => (index % 500 === 0 ? 5000 : 12 + (index % 21)));
  const drawn = sizes.map((size) => randomBytes(size));
  expect(drawn.map(({ length }) => length)).toEqual(sizes);
  const pieces = drawn.flatMap((bytes) => [bytes.toString("hex", 0, 8), bytes.subarray(-8).toString("hex")]);
  expect(new Set([...pieces, "00".repeat(8)]).size).toBe(pieces.length + 1);
});
