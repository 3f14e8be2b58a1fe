import { partnersOf, partnerUsers } from "../../stacks/partner.ts";
import { typed } from "../../stacks/typed.ts";
import type { Lab } from "../lab/lab.ts";
import { note, print, printTable } from "../terminal.ts";
import { visible } from "../wording.ts";
import type { Credentials } from "./credentials.ts";
import type { describe } from "./person.ts";

function cell(value: string | string[] | null | undefined): string {
  return visible([value ?? []].flat().join("; "));
}

function showPartners({ model, secrets }: Lab): void {
  for (const { name } of partnersOf(model)) {
    print(`\nAt the partner's IdP, ${name}:`);
    printTable(
      ["UID", "PASSWORD", "NAME", "TYPE"],
      partnerUsers(model, secrets).map(({ uid, password, cn, employeeType }) => [
        uid,
        password,
        cn,
        employeeType,
      ]),
    );
  }
}

export function showList(lab: Lab, users: readonly Credentials[]): void {
  printTable(
    ["UID", "PASSWORD", "NAME", "TYPE", "CERTIFICATE"],
    users.map((user) =>
      [
        user.uid,
        user.password ?? "(not known)",
        user.cn,
        user.employeeType,
        user.certificate ?? "on demand",
      ].map(cell),
    ),
  );
  showPartners(lab);
  note(`\n\`${typed("users show UID", lab.name)}\` gives a user's details and certificate files.`);
}

export function showUser(user: Credentials): void {
  const lines = {
    uid: user.uid,
    password: user.password ?? "(not known to the lab)",
    name: user.cn,
    mail: user.mail,
    title: user.title,
    employeeType: user.employeeType,
    certificate: user.certificate === "revoked" ? `${user.certFile} (revoked)` : user.certFile,
    key: user.keyFile,
    p12: user.p12File,
    "p12 password": user.p12Password,
  };
  for (const [label, value] of Object.entries(lines)) if (value) print(`${label.padEnd(13)} ${cell(value)}`);
}

export function showRead(people: readonly ReturnType<typeof describe>[]): void {
  printTable(
    ["UID", "NAME", "SURNAME", "MAIL", "TITLE", "TYPE"],
    people.map(({ uid, cn, sn, mail, title, employeeType }) =>
      [uid, cn, sn, mail, title, employeeType].map(cell),
    ),
  );
  note(`\nUsers read: ${people.length}. Nothing was changed.`);
}
