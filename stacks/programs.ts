import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Looks on PATH as a shell does: a folder of that name, or a file that cannot be run, is passed over. */
export function findProgram(name: string, moreFolders: readonly string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter).filter(Boolean), ...moreFolders];
  return folders.flatMap((folder) => [resolve(folder, name), resolve(folder, `${name}.exe`)]).find(isProgram);
}
