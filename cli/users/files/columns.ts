import { quoted } from "../../wording.ts";
import { attributes } from "../person.ts";
import { refuse } from "./reading.ts";

/** Headers that leave no doubt. "ID", "Role" and "Group" do, so they take a --column. */
const headers = {
  uid: "uid, user, username, user id, login, login name, login id, account, account name, sAMAccountName, usuario, usuaria, nombre de usuario, nombre usuario, id de usuario, id usuario, cuenta",
  cn: "cn, common name, full name, display name, nombre completo, nombre y apellidos, nombre y apellido, nombre común, nombre para mostrar",
  name: "name, nombre",
  givenName: "given name, given names, first name, forename, nombres, nombre de pila",
  sn: "sn, surname, surnames, last name, family name, apellido, apellidos, primer apellido, apellido 1, 1er apellido, apellido paterno, first surname",
  secondSurname: "second surname, segundo apellido, apellido 2, 2º apellido, apellido materno",
  mail: "mail, email, email address, mail address, correo, correo electrónico, correo-e, dirección de correo, dirección de correo electrónico",
  title: "title, job title, job, position, función, puesto, función/puesto, puesto de trabajo, cargo, título",
  employeeType: "employee type, type of employee, tipo de empleado, tipo empleado, tipo de empleada",
  password: "password, user password, passwd, contraseña, clave, clave de acceso",
};

export type Field = keyof typeof headers;

/** What --column may name. */
export const columnTargets = ["uid", ...attributes, "givenName", "password", "ignore"] as const;
export type ColumnChoices = Record<string, (typeof columnTargets)[number]>;

/** For each field, the positions of its columns. */
export type Columns = Partial<Record<Field, number[]>>;

function headerKey(header: string): string {
  return header
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const fieldByHeader = new Map(
  Object.entries(headers).flatMap(([field, names]) =>
    names.split(", ").map((name) => [headerKey(name), field as Field] as const),
  ),
);

/** "mail#2" holds a second value of mail. */
const furtherValue = new RegExp(`^(${attributes.join("|")})#\\d+$`, "i");

export function fieldOf(header: string, choices: ColumnChoices): Field | "ignore" | undefined {
  const key = headerKey(header);
  const chosen = Object.entries(choices).find(([name]) => headerKey(name) === key);
  const withoutRemark = furtherValue.exec(header)?.[1] ?? header.replace(/\([^()]*\)$/, "");
  return chosen?.[1] ?? fieldByHeader.get(key) ?? fieldByHeader.get(headerKey(withoutRemark));
}

export function mapColumns(header: string[], choices: ColumnChoices, line: number): Columns {
  for (const name of Object.keys(choices)) {
    if (!header.some((cell) => headerKey(cell) === headerKey(name))) {
      refuse(`--column names ${quoted(name)}, but the headers are ${header.map(quoted).join(", ")}`, line);
    }
  }
  const columns: Columns = {};
  header.forEach((cell, position) => {
    const field = fieldOf(cell, choices);
    if (field === undefined || field === "ignore") return;
    const rival = columns[field]
      ?.map((other) => header[other] ?? "")
      .find((name) => !furtherValue.test(name));
    if (rival !== undefined && !furtherValue.test(cell)) {
      const cure =
        headerKey(rival) === headerKey(cell) ? "" : `, or add --column ${quoted(`${cell}=ignore`)}`;
      refuse(`both ${quoted(rival)} and ${quoted(cell)} could be the ${field}: remove one${cure}`, line);
    }
    columns[field] = [...(columns[field] ?? []), position];
  });
  if (!(columns.cn ?? columns.name ?? columns.givenName)) {
    refuse(
      `no column holds the name, among ${header.map(quoted).join(", ")}: head one "Full name", or add --column "HEADER=cn"`,
      line,
    );
  }
  return columns;
}
