import { constants, copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { LabError } from "../../stacks/model/lab-error.ts";
import { PRESETS, type Preset } from "../../stacks/model/schema.ts";
import { packageRoot } from "../../stacks/package-root.ts";
import { stateFolderOf } from "../../stacks/state.ts";
import { typed } from "../../stacks/typed.ts";
import { type LabCommandOptions, labCommand } from "../lab-command.ts";
import { print } from "../terminal.ts";

const FILE = "lab.yaml";
const SCHEMA = "lab.schema.json";

function writeLabFile(preset: Preset, name: string): void {
  // The package's own schema follows its updates. A global install gets a copy, which can be handed on.
  const installed = `node_modules/sso-lab/${SCHEMA}`;
  const schema = existsSync(installed) ? installed : SCHEMA;
  const text = readFileSync(join(packageRoot, "templates", FILE), "utf8");
  try {
    const heading = `# yaml-language-server: $schema=./${schema}\n`;
    writeFileSync(FILE, heading + text.replace(/^preset: .*/m, `preset: ${preset}`), { flag: "wx" });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const cure = `Edit it and run \`${typed(`up --file ${FILE}`, name)}\`, or move it away first.`;
    throw new LabError(`There is a ${FILE} here already, and it was left as it is.`, cure);
  }
  if (!existsSync(schema)) copyFileSync(join(packageRoot, SCHEMA), schema, constants.COPYFILE_EXCL);
}

export function register(program: Command): void {
  labCommand(program, "init", `write a commented ${FILE} in this folder`, "init", "init --preset ha")
    .addOption(new Option("--preset <preset>", "the lab to start from").choices(PRESETS).default("thesis"))
    .action(({ preset, name }: LabCommandOptions & { preset: Preset }) => {
      writeLabFile(preset, name);
      // A lab that exists follows its last description until it is told otherwise.
      const told = existsSync(stateFolderOf(name)) || process.env.SSO_LAB_FILE;
      const up = told ? `up --file ${FILE}` : "up";
      print(`Wrote ${FILE}, which starts from the preset ${preset}. Edit it, then:\n`);
      print(`  ${typed(`${up} --dry-run`, name)}   checks it and shows what would change`);
      print(`  ${typed(up, name)}             builds the lab`);
    });
}
