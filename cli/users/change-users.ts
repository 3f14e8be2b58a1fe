import type { Client } from "ldapts";
import { LabError } from "../../stacks/model/lab-error.ts";
import { typed } from "../../stacks/typed.ts";
import { inParallel } from "../in-parallel.ts";
import type { Lab } from "../lab/lab.ts";
import { quoted } from "../wording.ts";
import { certificatesOf, MOST_MADE_UNASKED, publishCrl } from "./certificates.ts";
import { currentPerson, noSuchUser } from "./credentials.ts";
import { withDirectory } from "./directory.ts";
import { anyOf, findPeople, type PersonEntry } from "./entries.ts";
import { generatePassword } from "./generate-password.ts";
import { KnownUsers } from "./known-users.ts";
import { type Person, passwordProblems, problemsOf, uidKey } from "./person.ts";
import { progressBar } from "./progress-bar.ts";
import { refuseReserved } from "./reserved-uids.ts";
import { type Outcome, savePeople } from "./save-people.ts";

function changing<T>(lab: Lab, work: (client: Client) => Promise<T>): Promise<T> {
  return lab.locked(() => withDirectory(lab, work));
}

function refuseProblems(problems: readonly string[]): void {
  if (problems.length > 0) throw new LabError(`Nothing was changed: ${problems.join("; ")}.`);
}

async function existing(lab: Lab, client: Client, uids: readonly string[]): Promise<PersonEntry[]> {
  uids.forEach(refuseReserved);
  const found = await findPeople(client, lab.model.directory.people, uids);
  const missing = uids.find((uid) => !found.has(uidKey(uid)));
  if (missing !== undefined) throw noSuchUser(lab, missing);
  return [...found.values()];
}

export async function addUser(lab: Lab, person: Person): Promise<Outcome> {
  refuseReserved(person.uid);
  refuseProblems(problemsOf(person));
  return changing(lab, async (client) => {
    const [rival] = (await findPeople(client, lab.model.directory.people, [person.uid])).values();
    if (rival) {
      const cure = `Choose another uid, or see that user with \`${typed(`users show ${person.uid}`, lab.name)}\`.`;
      throw new LabError(`The user ${quoted(rival.uid)} exists already.`, cure);
    }
    return savePeople(lab, client, [person]);
  });
}

export function importUsers(lab: Lab, people: readonly Person[]): Promise<Outcome> {
  return changing(lab, async (client) => {
    const outcome = await savePeople(lab, client, people);
    if (outcome.added.length <= MOST_MADE_UNASKED) await certificatesOf(lab).issue(outcome.added);
    return outcome;
  });
}

export async function setPassword(
  lab: Lab,
  uid: string,
  password: string = generatePassword(),
): Promise<Outcome> {
  refuseProblems(passwordProblems(password));
  return changing(lab, async (client) => {
    await existing(lab, client, [uid]);
    return savePeople(lab, client, [{ uid, password }]);
  });
}

/** The entries go last, so that a removal which is interrupted can be run again. */
export function removeUsers(lab: Lab, uids: readonly string[]): Promise<string[]> {
  return changing(lab, async (client) => {
    const entries = await existing(lab, client, uids);
    const certificates = certificatesOf(lab);
    certificates.discard(uids);
    await publishCrl(lab, certificates);

    const known = new KnownUsers(lab.folder);
    const tick = progressBar("Removing", entries.length);
    for (const filter of anyOf(
      "seeAlso",
      entries.map(({ dn }) => dn),
    )) {
      const { searchEntries } = await client.search(lab.model.directory.consents, {
        filter,
        attributes: ["1.1"],
      });
      await inParallel(searchEntries, 8, ({ dn }) => client.del(dn));
    }
    await inParallel(entries, 8, async (entry) => {
      await client.del(entry.dn);
      known.replace(entry, undefined);
      tick();
    }).finally(() => known.save());
    return entries.map(({ uid }) => uid);
  });
}

/** Works on a lab that is down too, and for a user who has been deleted over LDAP. */
export function revokeCertificate(lab: Lab, uid: string, reissue: boolean): Promise<void> {
  return lab.locked(async () => {
    const certificates = certificatesOf(lab);
    const holds = certificates.holders.map(uidKey).includes(uidKey(uid));
    const entry = holds && !reissue ? undefined : await currentPerson(lab, new KnownUsers(lab.folder), uid);
    if (!entry && (reissue || !holds)) throw noSuchUser(lab, uid);
    // A certificate that has yet to be made on demand is revoked like any other.
    if (entry && !holds && !reissue) await certificates.issue([entry.uid]);
    certificates.revoke([uid]);
    await publishCrl(lab, certificates);
    if (entry && reissue) await certificates.issue([entry.uid]);
  });
}
