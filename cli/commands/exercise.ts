import type { Command } from "commander";
import { typed } from "../../stacks/typed.ts";
import type { Sitting } from "../exercises/actions.ts";
import { Lab } from "../lab/lab.ts";
import { type LabCommandOptions, labCommand } from "../lab-command.ts";
import { print, printJson, printTable } from "../terminal.ts";

type Actions = typeof import("../exercises/actions.ts");

async function list({ name, json }: LabCommandOptions): Promise<void> {
  const exercises = (await import("../exercises/catalogue.ts")).allExercises(name);
  if (json) {
    printJson(exercises.map(({ id, title, level, unfit }) => ({ id, title, level, fits: !unfit, unfit })));
    return;
  }
  printTable(
    ["ID", "LEVEL", "TITLE"],
    exercises.map(({ id, level, title, unfit }) => [id, level, unfit ? `${title} (does not fit)` : title]),
  );
  print();
  for (const { id, unfit } of exercises) if (unfit) print(`${id} does not fit this lab. ${unfit}`);
  print(`\`${typed("exercise start ID", name)}\` puts one's fault into the running lab.`);
}

/** An action on one exercise, under the lab's lock. If it gives false, the command exits with 1. */
function onExercise(
  act: (actions: Actions, sitting: Sitting, options: LabCommandOptions) => Promise<unknown>,
): (id: string, options: LabCommandOptions) => Promise<void> {
  return async (id, options) => {
    const lab = Lab.open(options.name);
    const exercise = (await import("../exercises/catalogue.ts")).exerciseFor(lab, id);
    const actions = await import("../exercises/actions.ts");
    if ((await lab.locked(() => act(actions, { lab, exercise }, options))) === false) process.exitCode = 1;
  };
}

export function register(program: Command): void {
  const group = labCommand(
    program,
    "exercise",
    "find and mend faults that are put into the lab",
    "exercise list",
    "exercise start tidy-firewall",
  );
  const about = (verb: string, description: string): Command =>
    labCommand(group, `${verb} <exercise>`, description, `exercise ${verb} tidy-firewall`);

  labCommand(group, "list", "list the exercises, your own included", "exercise list")
    .option("--json", "print them as JSON")
    .action(list);
  about("start", "put an exercise's fault into the lab, and tell its symptom").action(
    onExercise(({ start }, sitting) => start(sitting)),
  );
  about("hint", "give the next hint").action(onExercise(({ hint }, sitting) => hint(sitting)));
  about("check", "judge by the lab's behaviour; exit with 0 once it is mended")
    .option("--json", "print the verdict as JSON")
    .action(onExercise(({ check }, sitting, { json }) => check(sitting, json)));
  about("solve", "mend the fault and explain it").action(onExercise(({ solve }, sitting) => solve(sitting)));
}
