import { LabError } from "./model/lab-error.ts";
import { readIfThere, writePrivate } from "./private-files.ts";

/** Reads a JSON file of the state folder whose format is `version`. */
export function readStored<T>(file: string, version: number): T | undefined {
  const text = readIfThere(file);
  if (text === undefined) return undefined;
  let stored: (T & { version?: unknown }) | undefined;
  try {
    stored = JSON.parse(text);
  } catch {
    // The parser's message quotes the file, which may hold passwords.
  }
  if (typeof stored?.version !== "number") {
    throw new LabError(
      `${file} is damaged.`,
      "Put it back from a copy, or delete the folder of the lab and bring the lab up anew.",
    );
  }
  if (stored.version > version) {
    throw new LabError(
      `${file} was written by a newer sso-lab (format ${stored.version}).`,
      "Update sso-lab.",
    );
  }
  return stored;
}

export function writeStored<T extends object>(file: string, version: number, content: T): void {
  writePrivate(file, `${JSON.stringify({ ...content, version })}\n`);
}
