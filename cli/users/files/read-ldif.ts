import { isUtf8 } from "node:buffer";
import { quoted } from "../../wording.ts";
import { attributes, type Person, uidKey } from "../person.ts";
import { distinct, lineEnd, type Problem, type Reading, tidy, UnreadableFile } from "./reading.ts";

/** One "name: value" of RFC 2849, unfolded. `form` is ":" for base64 and "<" for a URL. */
interface Line {
  line: number;
  name: string;
  form: string;
  value: string;
}

const personClasses = ["person", "organizationalperson", "inetorgperson", "user", "posixaccount"];
const used = new Set(
  ["dn", "changetype", "objectclass", "uid", "givenname", "userpassword", ...attributes].map((name) =>
    name.toLowerCase(),
  ),
);
const aliases = new Map([
  ["commonname", "cn"],
  ["surname", "sn"],
  ["userid", "uid"],
  ["gn", "givenname"],
  ["rfc822mailbox", "mail"],
]);

export function isLdif(text: string): boolean {
  return /^dn *:/im.test(text) && /^(dn|version) *:/i.test(/^[^#\s].*/m.exec(text)?.[0] ?? "");
}

export function readLdif(text: string): Reading {
  const reading: Reading = { rows: [], problems: [], notes: [] };
  const leftOut = new Set<string>();
  let others = 0;
  for (const record of records(text, reading.problems)) {
    try {
      const person = personIn(record);
      if (person) {
        reading.rows.push({ line: record[0]?.line ?? 0, person });
        for (const { name } of record) if (!used.has(name)) leftOut.add(name);
      } else if (record[0]?.name === "dn") others++;
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      reading.problems.push(...error.problems);
    }
  }
  if (others > 0) reading.notes.push(`Entries left out because they are not people: ${others}.`);
  if (leftOut.size > 0) reading.notes.push(`Attributes left out: ${[...leftOut].slice(0, 20).join(", ")}.`);
  return reading;
}

function* unfolded(text: string): Generator<{ line: number; content: string }> {
  let current = { line: 0, content: "" };
  for (const [index, content] of text.split(lineEnd).entries()) {
    if (/^[ \t]/.test(content) && current.content !== "") current.content += content.slice(1);
    else {
      yield current;
      current = { line: index + 1, content: content.trim() === "" ? "" : content };
    }
  }
  yield current;
}

function* records(text: string, problems: Problem[]): Generator<Line[]> {
  let record: Line[] = [];
  for (const { line, content } of unfolded(text)) {
    if (content.startsWith("#") || content.trim() === "-") continue;
    const [whole, written, form = ""] = /^([A-Za-z0-9][\w.;=-]*) *:([:<]?)[ \t]*/.exec(content) ?? [];
    const name = written?.toLowerCase();
    if ((content === "" || name === "dn") && record.length > 0) {
      yield record;
      record = [];
    }
    if (whole && name)
      record.push({ line, name: aliases.get(name) ?? name, form, value: content.slice(whole.length) });
    else if (content !== "") {
      problems.push({
        line,
        message: 'expected "name: value". A line that continues another starts with one space',
      });
    }
  }
  if (record.length > 0) yield record;
}

function fail({ line }: Line, message: string): never {
  throw new UnreadableFile([{ line, message }]);
}

function textOf(line: Line): string {
  if (line.form === "<")
    fail(line, `${line.name} points to another file, which is not read: write the value here`);
  if (line.form === "") return line.value;
  const encoded = line.value.replace(/\s/g, "");
  const bytes = Buffer.from(encoded, "base64");
  if (bytes.toString("base64").replace(/=/g, "") !== encoded.replace(/=/g, "") || !isUtf8(bytes)) {
    fail(
      line,
      `${line.name} has "::", but its value is not UTF-8 text in base64: for plain text, write one colon`,
    );
  }
  return bytes.toString();
}

/** Outside the entries there may be the version, and what ldapsearch says of its search. */
function checkPreamble(record: Line[]): void {
  for (const line of record) {
    if (line.name === "result" && !line.value.startsWith("0")) {
      fail(line, `the search that wrote this file ended in ${quoted(line.value)}, so users may be missing`);
    }
    if (!["version", "search", "result", "ref", "control", "pagedresults"].includes(line.name)) {
      fail(line, 'an entry starts with "dn:": add that line, or remove the blank line above');
    }
  }
}

function personIn(record: Line[]): Person | undefined {
  const [dn] = record;
  if (dn?.name !== "dn") {
    checkPreamble(record);
    return undefined;
  }
  const raw = (name: string): string[] => record.filter((line) => line.name === name).map(textOf);
  const values = (name: string): string[] => distinct(raw(name.toLowerCase()));
  const change = values("changetype").find((type) => type.toLowerCase() !== "add");
  if (change) fail(dn, `changetype ${quoted(change)} is a change, not a user: apply it with ldapmodify`);

  const named = tidy(/^\s*uid\s*=([^,+]*)/i.exec(textOf(dn))?.[1] ?? "");
  const uids =
    [values("uid"), values("sAMAccountName"), distinct([named])].find((list) => list.length > 0) ?? [];
  const classes = values("objectClass").map((name) => name.toLowerCase());
  const isPerson =
    classes.length > 0 ? classes.some((name) => personClasses.includes(name)) : uids.length > 0;
  if (!isPerson || classes.includes("computer")) return undefined;

  const uid = named || uids.length > 1 ? uids.find((value) => uidKey(value) === uidKey(named)) : uids[0];
  if (uid === undefined) {
    const names = distinct([named, ...uids]).map(quoted);
    fail(
      dn,
      names.length === 0
        ? 'this person has no uid: add a line "uid: ..."'
        : `the uid could be ${names.join(" or ")}: keep one`,
    );
  }
  const person: Person = { uid };
  for (const name of attributes) {
    const found = values(name);
    if (found.length > 0) person[name] = found;
  }
  const [given] = values("givenName");
  if (!person.cn && given) person.cn = [[given, ...(person.sn ?? []).slice(0, 1)].join(" ")];
  const [password, another] = raw("userpassword").filter((value) => value !== "");
  if (another !== undefined) fail(dn, "this person has more than one userPassword: keep one");
  if (password !== undefined) person.password = password.startsWith("{") ? password.trimEnd() : password;
  return person;
}
