import { userSchema } from "../../../stacks/model/user.ts";
import { quoted } from "../../wording.ts";
import type { Person } from "../person.ts";
import { type ColumnChoices, type Columns, type Field, fieldOf, mapColumns } from "./columns.ts";
import { unguard } from "./formula-guard.ts";
import { distinct, type Reading, refuse, tidy } from "./reading.ts";
import { type Row, splitTable } from "./split-table.ts";

export function readTable(text: string, choices: ColumnChoices): Reading {
  const { above, header, rows } = splitTable(text, choices);
  const found = mapColumns(header.cells, choices, header.line);
  const stray = above.find((row) => looksLikeUser(row, header, found));
  if (stray) refuse(`this looks like a user, but the header is below it, on line ${header.line}`, stray.line);

  const reading: Reading = { rows: [], problems: [], notes: [] };
  const users = rows.filter((row) => !isFiller(row, header));
  const columns = settleName(found, header, users);
  const used = Object.values(columns).flat();
  for (const row of users) {
    const message = shapeProblem(row, header);
    if (message) reading.problems.push({ line: row.line, message });
    else if (valuesIn(row, used).length > 0)
      reading.rows.push({ line: row.line, person: personIn(row, columns) });
  }
  const unknown = header.cells.filter((cell) => cell !== "" && fieldOf(cell, choices) === undefined);
  if (unknown.length > 0) {
    reading.notes.push(
      `Columns left out: ${unknown.map(quoted).join(", ")}. To use one, add for example --column ${quoted(`${unknown[0]}=employeeType`)}.`,
    );
  }
  return reading;
}

function valuesIn(row: Row, positions: number[] = []): string[] {
  return distinct(positions.map((position) => unguard(row.cells[position] ?? "")));
}

/** Sorting a sheet with its header selected leaves users above the header. */
function looksLikeUser(row: Row, header: Row, columns: Columns): boolean {
  const holds = (field: "uid" | "mail"): boolean =>
    valuesIn(row, columns[field]).some((value) => userSchema.shape[field].safeParse(value).success);
  const full = header.cells.every((name, position) => name === "" || row.cells[position]);
  return holds("uid") && (columns.mail ? holds("mail") : full);
}

/** A blank row, a comment, or the header again where two files were joined. */
function isFiller({ cells }: Row, header: Row): boolean {
  const filled = cells.filter((cell) => tidy(cell) !== "");
  if (filled.length === 0 || (filled.length === 1 && cells[0]?.startsWith("#"))) return true;
  return header.cells.every((name, position) => name === tidy(cells[position] ?? ""));
}

function shapeProblem({ cells }: Row, header: Row): string | undefined {
  const width = header.cells.findLastIndex((name) => name !== "") + 1;
  const counts = `${cells.length} ${cells.length === 1 ? "cell" : "cells"}, but the header has ${width}`;
  if (cells.length < width) return `${counts}: add the missing ones, even if empty, or remove the line`;
  if (cells.slice(width).some((cell) => tidy(cell) !== "")) {
    return `${counts}: put quotes round a value that has the separator in it`;
  }
  return undefined;
}

/** "Name" or "Nombre" is the given name beside a surname, unless it has the surname in it already. */
function settleName(columns: Columns, header: Row, rows: Row[]): Columns {
  const { name } = columns;
  if (!name || columns.cn) return columns;
  if (!columns.sn || columns.givenName) return { ...columns, cn: name };
  const words = (row: Row, field: Field): string =>
    ` ${(valuesIn(row, columns[field])[0] ?? "").toLowerCase().replaceAll(",", "")} `;
  const telling = rows.filter(
    (row) => words(row, "sn").trim() !== "" && words(row, "sn") !== words(row, "name"),
  );
  const whole = telling.filter((row) => words(row, "name").includes(words(row, "sn")));
  if (whole.length === 0) return { ...columns, givenName: name };
  if (whole.length === telling.length) return { ...columns, cn: name };
  const title = header.cells[name[0] ?? 0] ?? "";
  return refuse(
    `${quoted(title)} has the surname in it here, but not on every line: add --column ${quoted(`${title}=cn`)} if it is the full name, or --column ${quoted(`${title}=givenName`)} if it is not`,
    whole[0]?.line,
  );
}

function personIn(row: Row, columns: Columns): Person {
  const values = (field: Field): string[] => valuesIn(row, columns[field]);
  const joined = (...parts: string[]): string[] => distinct([parts.join(" ")]);
  const sn = columns.secondSurname ? joined(...values("sn"), ...values("secondSurname")) : values("sn");
  const cn = values("cn");
  const given = values("givenName");
  const person: Person = {
    uid: values("uid")[0] ?? "",
    cn: cn.length > 0 || !columns.givenName ? cn : joined(...given, ...sn.slice(0, 1)),
  };
  if (sn.length > 0) person.sn = sn;
  const mail = values("mail");
  if (mail.length > 0) person.mail = mail;
  if (columns.title) person.title = values("title");
  if (columns.employeeType) person.employeeType = values("employeeType");
  // Taken as it stands: spaces inside its quotes are part of a password.
  const password = unguard(row.cells[columns.password?.[0] ?? -1] ?? "");
  if (password.trim() !== "") person.password = password;
  return person;
}
