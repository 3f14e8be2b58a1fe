import { AndFilter, OrFilter, PresenceFilter, SubstringFilter } from "ldapts";
import type { People } from "../../services/console/news.ts";
import type { Lab } from "../lab/lab.ts";
import { withDirectory } from "../users/directory.ts";
import { valuesOf } from "../users/entries.ts";

const SHOWN = ["uid", "cn", "mail", "title", "employeeType"];
const MOST = 200;

/** Asks the directory for the people who have this text in an attribute. It never asks for `userPassword`. */
export async function searchPeople(lab: Lab, text: string): Promise<People> {
  const base = lab.model.directory.people;
  const anyone = new PresenceFilter({ attribute: "uid" });
  const matches = SHOWN.map((attribute) => new SubstringFilter({ attribute, any: [text.trim()] }));
  const filter = text.trim()
    ? new AndFilter({ filters: [anyone, new OrFilter({ filters: matches })] })
    : anyone;
  const { searchEntries } = await lab.locked(() =>
    withDirectory(lab, (client) => client.search(base, { filter, attributes: SHOWN, sizeLimit: MOST + 1 })),
  );
  const people = searchEntries
    .slice(0, MOST)
    .map((entry) => Object.fromEntries(SHOWN.map((name) => [name, valuesOf(entry, name)])))
    .sort((a, b) => String(a.uid).localeCompare(String(b.uid)));
  return { base, people, more: searchEntries.length > MOST };
}
