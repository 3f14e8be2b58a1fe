import { createHmac } from "node:crypto";
import { type Client, NoSuchObjectError } from "ldapts";
import { LabError } from "../../stacks/model/lab-error.ts";
import type { User } from "../../stacks/model/user.ts";
import { typed } from "../../stacks/typed.ts";
import type { Lab } from "../lab/lab.ts";
import { note } from "../terminal.ts";
import { findPeople, valuesOf } from "./entries.ts";
import { passwordProblems, personOf, uidKey } from "./person.ts";
import type { Write } from "./plan.ts";
import { refuseReserved } from "./reserved-uids.ts";
import { savePeople } from "./save-people.ts";

const VERSION = "version: 1";

/**
 * Writes those users of the lab file whose entry there is new or has changed. What was written last
 * is recorded in the directory, one "uid attributes password" line of fingerprints for each user, so
 * the record lives and dies with the data that it describes. Gives the uids that it added.
 */
export async function seedUsers(lab: Lab, client: Client): Promise<string[]> {
  const { users } = lab.model.description;
  const dn = `cn=lab-file-users,${lab.model.directory.lab}`;
  const recorded = await readRecord(client, dn);
  const last = new Map(
    recorded?.filter((line) => line !== VERSION).map((line) => [line.slice(0, line.indexOf(" ")), line]),
  );
  const key = lab.secrets.password("user-fingerprints");
  const changed = users.filter((user) => last.get(uidKey(user.uid)) !== recordLine(user, key));
  const listed = new Set(users.map(({ uid }) => uidKey(uid)));
  const dropped = [...last.keys()].filter((uid) => !listed.has(uid));
  if (changed.length === 0 && dropped.length === 0) return [];

  changed.forEach(refuseUnfit);
  const present = await findPeople(client, lab.model.directory.people, [
    ...dropped,
    ...changed.map(({ uid }) => uid),
  ]);
  const people = changed.map((user) => {
    // A new title in the file must not take back a password that the user has changed since.
    const samePassword = last.get(uidKey(user.uid))?.endsWith(` ${fingerprint([user.password], key)}`);
    return personOf(samePassword && present.has(uidKey(user.uid)) ? { ...user, password: undefined } : user);
  });
  const description = [VERSION, ...users.map((user) => recordLine(user, key))];
  const record: Write = recorded
    ? { dn, values: { description }, old: { description: recorded } }
    : { dn, values: { objectClass: ["applicationProcess"], cn: ["lab-file-users"], description } };
  const { added } = await savePeople(lab, client, people, [record]);

  const staying = dropped.filter((uid) => present.has(uid));
  if (staying.length > 0) {
    note(
      `Users taken out of the lab file stay in the directory. To delete them: ${typed(`users remove ${staying.join(" ")}`, lab.name)}`,
    );
  }
  return added;
}

async function readRecord(client: Client, dn: string): Promise<string[] | undefined> {
  try {
    const { searchEntries } = await client.search(dn, { scope: "base", attributes: ["description"] });
    return searchEntries.flatMap((entry) => valuesOf(entry, "description"));
  } catch (error) {
    if (error instanceof NoSuchObjectError) return undefined;
    throw error;
  }
}

function fingerprint(values: readonly (string | undefined)[], key: string): string {
  return createHmac("sha256", key).update(JSON.stringify(values)).digest("hex").slice(0, 16);
}

function recordLine({ uid, cn, sn, mail, title, employeeType, password }: User, key: string): string {
  return `${uidKey(uid)} ${fingerprint([cn, sn, mail, title, employeeType], key)} ${fingerprint([password], key)}`;
}

function refuseUnfit({ uid, password }: User): void {
  refuseReserved(uid);
  const [problem] = password === undefined ? [] : passwordProblems(password);
  if (problem) throw new LabError(`User "${uid}" of the lab file: ${problem}.`);
}
