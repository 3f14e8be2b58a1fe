import { createHash } from "node:crypto";

/** A salted SHA-512 hash, as slapd's module pw-sha2 stores it. */
export function ssha512(password: string, salt: Buffer): string {
  const hash = createHash("sha512").update(password).update(salt).digest();
  return `{SSHA512}${Buffer.concat([hash, salt]).toString("base64")}`;
}

/** The salt follows from the password, so that a file is the same at every run. That is safe for a random password. */
export function steadyHash(password: string): string {
  return ssha512(password, createHash("sha256").update(password).digest().subarray(0, 8));
}
