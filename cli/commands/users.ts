import { type Command, InvalidArgumentError, Option } from "commander";
import { suggest } from "../../stacks/model/suggest.ts";
import { typed } from "../../stacks/typed.ts";
import { Lab } from "../lab/lab.ts";
import { type LabCommandOptions, labCommand } from "../lab-command.ts";
import { note, print, printJson } from "../terminal.ts";
import { askPassword } from "../users/ask-password.ts";
import { addUser, importUsers, removeUsers, revokeCertificate, setPassword } from "../users/change-users.ts";
import { allCredentials, credentialsOf } from "../users/credentials.ts";
import { exportedPeople, exportText, formatFor, writeExport } from "../users/export-users.ts";
import { type ColumnChoices, columnTargets } from "../users/files/columns.ts";
import { tidy } from "../users/files/reading.ts";
import { type Format, formats } from "../users/files/write-users.ts";
import { peopleIn } from "../users/import-file.ts";
import { type Attribute, describe, personOf } from "../users/person.ts";
import { showList, showRead, showUser } from "../users/show-users.ts";

type Options<Own> = LabCommandOptions & Partial<Own>;

const PASSWORD_STDIN = [
  "--password-stdin",
  "read the password from standard input, not generate one",
] as const;

export function register(program: Command): void {
  const users = labCommand(
    program,
    "users",
    "list the users with their passwords, or change them",
    "users",
    "users import class.csv",
  )
    .option("--json", "print it as JSON")
    .allowExcessArguments()
    .action(async ({ name, json }: LabCommandOptions) => {
      const [word] = users.args;
      const verbs = users.commands.map((command) => command.name());
      if (word !== undefined && word !== "list")
        users.error(`error: unknown command '${word}'. ${suggest(word, verbs)}`);
      const lab = Lab.open(name);
      const all = await allCredentials(lab);
      if (json) printJson(all);
      else showList(lab, all);
    });
  const verb = (usage: string, description: string, ...examples: string[]): Command =>
    labCommand(users, usage, description, ...examples.map((example) => `users ${example}`))
      .allowExcessArguments(false)
      .option("--json", "print the result as JSON");

  verb("show <uid>", "show a user's password and certificate files", "show jimh").action(show);

  verb(
    "add <uid>",
    "add a user, with a password and a certificate",
    'add anag --cn "Ana Gil" --employee-type admin',
  )
    .option("--cn <name>", "full name (default: the uid)")
    .option("--sn <surname>", "surname (default: the full name after its first word)")
    .option("--mail <address>", "mail address (default: the uid at the lab's domain)")
    .option("--title <title>", "job title")
    .option(
      "--employee-type <type>",
      "the group that decides what the user may do, such as admin or comercial",
    )
    .option(...PASSWORD_STDIN)
    .action(add);

  verb(
    "remove <uid...>",
    "delete users and their consents, and revoke their certificates",
    "remove anag",
  ).action(remove);

  verb("passwd <uid>", "give a user a new password", "passwd jimh", "passwd jimh --password-stdin")
    .option(...PASSWORD_STDIN)
    .action(passwd);

  verb("revoke <uid>", "revoke a user's certificate, at once", "revoke jimh", "revoke jimh --reissue")
    .option("--reissue", "also give the user a new one")
    .action(revoke);

  verb("export [file]", "write the users to a file, or to standard output", "export class.csv --passwords")
    .addOption(new Option("--format <format>", "default: by the file's ending, else csv").choices(formats))
    .option("--passwords", "include passwords: in clear in a table where the lab knows them, else as hashes")
    .action(exportTo);

  verb(
    "import <file>",
    "add and update users from a CSV, TSV or LDIF file: all or none",
    "import class.csv --dry-run",
    'import class.csv --column "Group=employeeType"',
  )
    .option("--dry-run", "only show what was read; needs no lab")
    .option("--encoding <encoding>", "the file's encoding, such as macintosh or cp850, where it is unclear")
    .option("--column <header=field>", `what a column holds: ${columnTargets.join(", ")}`, addColumn)
    .action(importFrom);
}

function addColumn(choice: string, earlier: ColumnChoices = {}): ColumnChoices {
  const [, header, field] = /^(.+)=([^=]*)$/.exec(choice) ?? [];
  const target = columnTargets.find((each) => each.toLowerCase() === field?.trim().toLowerCase());
  if (header && target) return { ...earlier, [header]: target };
  throw new InvalidArgumentError(`Write HEADER=FIELD, where FIELD is one of: ${columnTargets.join(", ")}.`);
}

async function show(uid: string, { name, json }: LabCommandOptions): Promise<void> {
  const user = await credentialsOf(Lab.open(name), uid);
  if (json) printJson(user);
  else showUser(user);
}

async function add(
  uid: string,
  options: Options<Record<Attribute, string> & { passwordStdin: boolean }>,
): Promise<void> {
  const lab = Lab.open(options.name);
  const given = (attribute: Attribute): string | undefined => tidy(options[attribute] ?? "") || undefined;
  const password = options.passwordStdin ? await askPassword() : undefined;
  const details = {
    sn: given("sn"),
    mail: given("mail"),
    title: given("title"),
    employeeType: given("employeeType"),
  };
  await addUser(lab, personOf({ uid, cn: given("cn") ?? uid, ...details, password }));
  await show(uid, options);
}

async function remove(uids: string[], { name, json }: LabCommandOptions): Promise<void> {
  const removed = await removeUsers(Lab.open(name), uids);
  if (json) printJson({ removed });
  else print(`Removed ${removed.length > 10 ? `${removed.length} users` : removed.join(", ")}.`);
}

async function passwd(uid: string, options: Options<{ passwordStdin: boolean }>): Promise<void> {
  const lab = Lab.open(options.name);
  await setPassword(lab, uid, options.passwordStdin ? await askPassword() : undefined);
  if (options.passwordStdin && !options.json) print(`${uid} has the new password.`);
  else await show(uid, options);
}

async function revoke(uid: string, options: Options<{ reissue: boolean }>): Promise<void> {
  await revokeCertificate(Lab.open(options.name), uid, options.reissue === true);
  if (options.reissue) await show(uid, options);
  else if (options.json) printJson({ revoked: uid });
  else
    print(
      `The certificate of ${uid} is revoked. \`${typed(`users revoke ${uid} --reissue`, options.name)}\` makes a new one.`,
    );
}

async function exportTo(
  file: string | undefined,
  options: Options<{ format: Format; passwords: boolean }>,
): Promise<void> {
  const lab = Lab.open(options.name);
  const format = options.format ?? formatFor(file);
  const people = await exportedPeople(lab, format, options.passwords === true);
  if (file === undefined || file === "-") {
    if (options.json) printJson(people.map((person) => ({ ...describe(person), password: person.password })));
    else process.stdout.write(exportText(lab, people, format));
    return;
  }
  writeExport(file, exportText(lab, people, format), format);
  if (options.json) printJson({ file, users: people.length });
  else print(`Users written to ${file}: ${people.length}.`);
}

async function importFrom(
  file: string,
  options: Options<{ dryRun: boolean; encoding: string; column: ColumnChoices }>,
): Promise<void> {
  const people = await peopleIn(file, { encoding: options.encoding, columns: options.column });
  if (options.dryRun) return (options.json ? printJson : showRead)(people.map(describe));
  const outcome = await importUsers(Lab.open(options.name), people);
  if (options.json) return printJson(outcome);
  const { added, updated, unchanged } = outcome;
  print(`${added.length} added, ${updated.length} updated, ${unchanged.length} unchanged.`);
  if (added.length > 0) note(`\`${typed("users", options.name)}\` lists their passwords.`);
}
