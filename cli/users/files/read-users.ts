import { quoted } from "../../wording.ts";
import { type Person, problemsOf, uidKey } from "../person.ts";
import type { ColumnChoices } from "./columns.ts";
import { decode } from "./decode.ts";
import { isLdif, readLdif } from "./read-ldif.ts";
import { readTable } from "./read-table.ts";
import { refuse, UnreadableFile } from "./reading.ts";

export const maxFileBytes = 128 * 1024 * 1024;
const maxUsersPerFile = 200_000;

export interface ReadOptions {
  encoding?: string;
  columns?: ColumnChoices;
  /** The directory's own accounts, whose names no user may take. */
  reserved?: string[];
}

/** Gives every user in the file, or throws with everything that is wrong in it. The content tells the format. */
export function readUsers(bytes: Buffer, options: ReadOptions = {}): { people: Person[]; notes: string[] } {
  const { text, note } = decode(bytes, options.encoding);
  if (text.trim() === "") refuse("the file is empty");
  const { rows, problems, notes } = isLdif(text) ? readLdif(text) : readTable(text, options.columns ?? {});
  if (rows.length > maxUsersPerFile) {
    refuse(`the file has ${rows.length} users, and the limit is ${maxUsersPerFile}: split it`);
  }
  const reserved = new Set(options.reserved?.map(uidKey));
  const firstLines = new Map<string, number>();
  for (const { line, person } of rows) {
    for (const message of problemsOf(person)) problems.push({ line, message });
    const key = uidKey(person.uid);
    const first = firstLines.get(key);
    if (reserved.has(key)) {
      problems.push({ line, message: `uid ${quoted(person.uid)} is a service account's: choose another` });
    } else if (first !== undefined) {
      problems.push({
        line,
        message: `duplicate uid ${quoted(person.uid)}: line ${first} has it too (case does not count). Change or remove one`,
      });
    } else if (key !== "") firstLines.set(key, line);
  }
  if (problems.length > 0) throw new UnreadableFile(problems);
  if (rows.length === 0) refuse("there are no users in the file");
  return { people: rows.map(({ person }) => person), notes: note ? [note, ...notes] : notes };
}
