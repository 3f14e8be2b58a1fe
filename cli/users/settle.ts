import type { Lab } from "../lab/lab.ts";
import { certificatesOf, MOST_MADE_UNASKED, publishCrl } from "./certificates.ts";
import { withDirectory } from "./directory.ts";
import { rehashPasswords } from "./rehash.ts";
import { seedUsers } from "./seed.ts";

/** The users' part of `up`, which holds the lab's lock: the lab file's users, renewals, and the CRL. */
export async function settleUsers(lab: Lab): Promise<void> {
  const added = await withDirectory(lab, async (client) => {
    await rehashPasswords(lab, client);
    return seedUsers(lab, client);
  });
  const certificates = certificatesOf(lab);
  const wanted = new Set([...certificates.holders, ...added.slice(0, MOST_MADE_UNASKED)]);
  await certificates.issue([...wanted].filter((uid) => certificates.isDue(uid)));
  await publishCrl(lab, certificates);
}
