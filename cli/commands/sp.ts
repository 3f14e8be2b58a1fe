import { type Command, InvalidArgumentError } from "commander";
import { ATTRIBUTES } from "../../stacks/model/schema.ts";
import { suggest } from "../../stacks/model/suggest.ts";
import { typed } from "../../stacks/typed.ts";
import { Lab } from "../lab/lab.ts";
import { type LabCommandOptions, labCommand } from "../lab-command.ts";
import { print, printJson, printTable } from "../terminal.ts";
import { addTrust, listTrust, removeTrust } from "../trust/change.ts";
import { readSpMetadata } from "../trust/read-sp-metadata.ts";

function parseAttributes(text: string): string[] {
  const named = (text.match(/[^\s,]+/g) ?? []).map((word) => {
    const known = ATTRIBUTES.find((each) => each.toLowerCase() === word.toLowerCase());
    if (!known)
      throw new InvalidArgumentError(`There is no attribute "${word}". ${suggest(word, ATTRIBUTES)}`);
    return known;
  });
  return [...new Set(named)];
}

export function register(program: Command): void {
  const sp = labCommand(
    program,
    "sp",
    "trust outside service providers",
    "sp add my-sp.xml --release uid,mail",
  );

  labCommand(
    sp,
    "add <file>",
    "trust an SP, or update one, from its SAML metadata",
    "sp add my-sp.xml --release uid,mail",
  )
    .option(
      "--release <attributes>",
      "what it gets, with commas (default: as the lab's own SP)",
      parseAttributes,
    )
    .option("--signer <certificate>", "accept the metadata only if this certificate's key signed it")
    .action(async (file: string, options: LabCommandOptions & { release?: string[]; signer?: string }) => {
      const lab = Lab.open(options.name);
      const trusted = await readSpMetadata(
        file,
        options.release ?? lab.model.description.idp.release,
        options.signer,
      );
      await addTrust(lab, trusted);
      for (const id of trusted.entityIds)
        print(`The IdP trusts ${id}, and releases ${trusted.release.join(", ") || "nothing"}.`);
      print(`Give the SP the IdP's metadata: ${typed("metadata idp", lab.name)} > idp.xml`);
    });

  labCommand(sp, "list", "list the SPs that the IdP trusts", "sp list")
    .option("--json", "print them as JSON")
    .action(async ({ name, json }: LabCommandOptions) => {
      const list = await listTrust(Lab.open(name));
      if (json) return printJson(list);
      printTable(
        ["ENTITY ID", "FROM", "RELEASE"],
        list.map((each) => [each.entityId, each.from, each.release.join(",")]),
      );
    });

  labCommand(
    sp,
    "remove <entity-id>",
    "stop trusting an SP that was added",
    "sp remove http://localhost:3000/saml",
  ).action(async (entityId: string, { name }: LabCommandOptions) => {
    for (const id of await removeTrust(Lab.open(name), entityId)) print(`The IdP no longer trusts ${id}.`);
  });
}
