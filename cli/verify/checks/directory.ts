import { randomUUID } from "node:crypto";
import { paths } from "../../../stacks/constructs/paths.ts";
import type { Host } from "../../../stacks/model/hosts.ts";
import { fullName, hostsWith } from "../../../stacks/model/model.ts";
import type { ExecResult } from "../../lab/exec.ts";
import { withDirectory } from "../../users/directory.ts";
import { listed } from "../../wording.ts";
import { type Check, NotTried } from "../check.ts";
import type { Subject } from "../subject.ts";

// LDAP's result codes (RFC 4511, A.1), which its tools exit with.
const INVALID_CREDENTIALS = 49;
const ANONYMOUS_REFUSED = [48, 53];

/** Runs one of OpenLDAP's tools on a directory host, against that host. A password goes by the input. */
function ask(
  { lab, model }: Subject,
  host: Host,
  tool: string,
  words: readonly string[],
  password?: string,
): Promise<ExecResult> {
  const server = ["-x", "-H", `ldaps://${fullName(model, host)}`, "-o", "nettimeout=5"];
  return lab.exec(host.name, ["env", `LDAPTLS_CACERT=${paths.ca}`, tool, ...server, ...words], password);
}

function firstLine({ stdout, stderr }: ExecResult): string {
  return (stderr.replace(/^Warning.*\n/, "") || stdout).trim().split("\n")[0] ?? "";
}

export const anonymousBind: Check = {
  id: "anonymous-bind",
  title: "The directory tells nothing to someone who has not logged in",
  async run(subject, notes): Promise<void> {
    for (const host of hostsWith(subject.model, "directory")) {
      const result = await ask(subject, host, "ldapsearch", [
        "-LLL",
        "-z",
        "1",
        "-b",
        subject.model.directory.people,
        "uid=*",
        "1.1",
      ]);
      const otherwise =
        result.code === 255 ? "cannot be asked" : "accepts an anonymous bind, and answers a search";
      notes.expect(
        ANONYMOUS_REFUSED.includes(result.code),
        `${host.name} refuses an anonymous search: ${firstLine(result)}`,
        `${host.name} ${otherwise}: ${firstLine(result)}`,
      );
    }
  },
};

export const directoryBind: Check = {
  id: "directory-bind",
  title: "The users' passwords are the directory's",
  async run(subject, notes): Promise<void> {
    const { dn, password } = await subject.tester();
    for (const host of hostsWith(subject.model, "directory")) {
      const bind = (typed: string): Promise<ExecResult> =>
        ask(subject, host, "ldapwhoami", ["-D", dn, "-y", "/dev/stdin"], typed);
      const [right, wrong] = await Promise.all([bind(password), bind(randomUUID())]);
      notes.expect(
        right.code === 0 && wrong.code === INVALID_CREDENTIALS,
        `${host.name} accepts a bind as ${dn} with the login's password, and refuses another`,
        `${host.name} answers the right password with "${firstLine(right)}" and a wrong one with "${firstLine(wrong)}"`,
      );
    }
  },
};

export const passwordHashes: Check = {
  id: "password-hashes",
  title: "Passwords are stored hashed, with SHA or stronger",
  async run(subject, notes): Promise<void> {
    // The list of people falls back on what the lab last saw, which is no evidence.
    await withDirectory(subject.lab, async () => {});
    const stored = (await subject.people()).flatMap(({ uid, userPassword }) =>
      userPassword.map((value) => ({
        uid,
        scheme: /^\{(S?SHA(256|384|512)?|ARGON2)\}|^\{CRYPT\}\$(5|6|2[aby]|y)\$/i.exec(value)?.[0],
      })),
    );
    if (stored.length === 0) throw new NotTried("Nobody in the directory has a password.");
    notes.expectNone(
      stored
        .filter(({ scheme }) => !scheme)
        .map(({ uid }) => `The password of ${uid} is in the clear, or has a weaker hash`),
      `All ${stored.length} stored passwords are hashes: ${listed(stored.map(({ scheme }) => scheme ?? ""))}`,
    );
  },
};
