import { type User, userSchema } from "../../stacks/model/user.ts";
import { quoted } from "../wording.ts";
import { hashProblem } from "./password-hash.ts";

export const attributes = ["cn", "sn", "mail", "title", "employeeType"] as const;
export type Attribute = (typeof attributes)[number];

/** An attribute left out is one that the source says nothing of; an empty list says "has none". */
export type Values = Partial<Record<Attribute, string[]>>;

/** A user as LDAP sees one: every attribute but the uid may have several values. */
export interface Person extends Values {
  uid: string;
  /** In clear, or a hash with its scheme in braces. */
  password?: string;
}

/** LDAP compares uids without case. */
export function uidKey(uid: string): string {
  return uid.toLowerCase();
}

export function personOf(user: User): Person {
  const person: Person = { uid: user.uid, title: [], employeeType: [] };
  for (const name of attributes) {
    const value = user[name];
    if (value !== undefined) person[name] = [value];
  }
  if (user.password !== undefined) person.password = user.password;
  return person;
}

/** The shape of --json: one value as a string, several as a list, none left out, and no password. */
export function describe(person: Person): Record<string, string | string[]> {
  const described: Record<string, string | string[]> = { uid: person.uid };
  for (const name of attributes) {
    const [first, ...others] = person[name] ?? [];
    if (first !== undefined) described[name] = others.length === 0 ? first : [first, ...others];
  }
  return described;
}

export function problemsOf(person: Person): string[] {
  const problems: string[] = [];
  const check = (name: keyof User, value: string): void => {
    const issue = userSchema.shape[name].safeParse(value).error?.issues[0];
    const shown = name === "password" || value === "" ? `the ${name}` : `${name} ${quoted(value)}`;
    if (issue) problems.push(`${shown} ${issue.message}`);
  };
  check("uid", person.uid);
  if (!person.cn?.length) problems.push("the name (cn) is empty");
  for (const name of attributes) for (const value of person[name] ?? []) check(name, value);
  if (person.password !== undefined) problems.push(...passwordProblems(person.password));
  return problems;
}

export function passwordProblems(password: string): string[] {
  const problem =
    userSchema.shape.password.safeParse(password).error?.issues[0]?.message ?? hashProblem(password);
  return problem ? [`the password ${problem}`] : [];
}
