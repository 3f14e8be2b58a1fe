import { LabError } from "../../stacks/model/lab-error.ts";
import { typed } from "../../stacks/typed.ts";
import type { Lab } from "../lab/lab.ts";
import { note, paint, print, printJson, step } from "../terminal.ts";
import type { Finding } from "../verify/check.ts";
import { showFinding } from "../verify/show.ts";
import type { Exercise } from "./exercise-file.ts";
import { isMended, judge } from "./judge.ts";
import { type Progress, readProgress, writeProgress } from "./progress.ts";
import { hostsOf, runSteps } from "./scripts.ts";

export interface Sitting {
  readonly lab: Lab;
  readonly exercise: Exercise;
}

function command({ lab, exercise }: Sitting, verb: string, id: string = exercise.id): string {
  return `\`${typed(`exercise ${verb} ${id}`, lab.name)}\``;
}

function indented(text: string): string {
  return text.trimEnd().replace(/^(?=.)/gm, "  ");
}

function showFaults(findings: readonly Finding[]): void {
  for (const finding of findings) if (!isMended([finding])) showFinding(finding, 4);
}

async function ownProgress({ lab, exercise }: Sitting): Promise<Progress | undefined> {
  const progress = await readProgress(lab);
  return progress?.id === exercise.id ? progress : undefined;
}

async function putFault(sitting: Sitting): Promise<void> {
  const { lab, exercise } = sitting;
  const cure = `\`${typed("up", lab.name)}\` brings back a clean lab.`;
  const before = await readProgress(lab);
  if (before && !before.mended) {
    if (before.id === exercise.id) return note("This exercise is already under way. Nothing was changed.");
    const ways = `${command(sitting, "check", before.id)} ends it once it is mended, and ${command(sitting, "solve", before.id)} mends it.`;
    throw new LabError(`The exercise ${before.id} is still under way.`, `${ways} ${cure}`);
  }
  await step("Setting the exercise", async () => {
    const findings = await judge(lab, exercise, { quickly: true });
    const [fault] = findings.filter((finding) => !isMended([finding]));
    const reason = fault?.evidence.find(({ ok }) => !ok)?.text;
    if (fault)
      throw new LabError(
        `The lab must be sound before an exercise, and its check ${fault.id} does not pass: ${reason}`,
        cure,
      );
    const touched = [...exercise.fault, ...exercise.mend].flatMap((each) => hostsOf(lab, each));
    await writeProgress(lab, { version: 1, id: exercise.id, hints: 0, mended: false }, touched);
    await runSteps(lab, exercise.fault, `the fault in ${exercise.file}`);
  });
}

export async function start(sitting: Sitting): Promise<void> {
  await putFault(sitting);
  const { lab, exercise } = sitting;
  print(`\n${paint("bold", exercise.title)}\n\n${indented(exercise.symptom)}\n`);
  print("See it for yourself, find the cause, and mend it on the host.\n");
  const ways = [
    ["open", "a browser, to see what the user sees"],
    ["console", "the lab and its logins, live"],
    ["logs HOST", "a host's log"],
    ["exec HOST", "a shell there, with nano, vi and `service NAME restart`"],
    [`exercise hint ${exercise.id}`, "the next hint"],
    [`exercise check ${exercise.id}`, "is it mended?"],
    ["up", "give up, and get a clean lab"],
  ].map(([words = "", meaning]) => [typed(words, lab.name), meaning] as const);
  const width = Math.max(...ways.map(([words]) => words.length));
  for (const [words, meaning] of ways) print(`  ${words.padEnd(width)}  ${paint("dim", meaning ?? "")}`);
}

/** Gives one more hint, below those already given. */
export async function hint(sitting: Sitting): Promise<void> {
  const { lab, exercise } = sitting;
  const progress = await ownProgress(sitting);
  const count = Math.min((progress?.hints ?? 0) + 1, exercise.hints.length);
  if (progress) await writeProgress(lab, { ...progress, hints: count });
  for (const [index, text] of exercise.hints.slice(0, count).entries())
    print(`${paint("bold", `Hint ${index + 1} of ${exercise.hints.length}`)}\n${indented(text)}\n`);
  if (!progress) print(`This exercise has not been started. ${command(sitting, "start")} starts it.`);
  else if (count === exercise.hints.length)
    print(`That was the last. ${command(sitting, "solve")} mends it and explains.`);
  else print("Ask again for the next.");
}

export async function check(sitting: Sitting, json: boolean = false): Promise<boolean> {
  const { lab, exercise } = sitting;
  const progress = await ownProgress(sitting);
  const checks = await step("Checking how the lab behaves", () => judge(lab, exercise));
  const mended = isMended(checks);
  if (progress && mended) await writeProgress(lab, { ...progress, mended });
  if (json) {
    printJson({
      version: 1,
      id: exercise.id,
      started: Boolean(progress),
      mended,
      hints: progress?.hints ?? 0,
      checks,
    });
    return mended;
  }
  showFaults(checks);
  if (!progress)
    print(
      `${mended ? "Nothing is wrong" : "\nSomething is wrong"}, but this exercise has not been started. ${command(sitting, "start")} starts it.`,
    );
  else if (!mended) print(`\n${paint("red", "Not mended yet.")} ${command(sitting, "hint")} gives a hint.`);
  else print(`${paint("green", "Mended.")}\n\n${indented(exercise.explanation)}`);
  return mended;
}

export async function solve(sitting: Sitting): Promise<boolean> {
  const { lab, exercise } = sitting;
  const progress = await ownProgress(sitting);
  if (!progress)
    throw new LabError(
      `The exercise ${exercise.id} has not been started, so there is nothing to mend.`,
      `${command(sitting, "start")} starts it.`,
    );
  print(`${paint("bold", exercise.title)}\n\n${indented(exercise.explanation)}\n`);
  for (const each of exercise.mend)
    print(`${paint("bold", `The mend, on ${hostsOf(lab, each).join(", ")}`)}\n\n${indented(each.run)}\n`);

  const findings = await step("Mending, and checking how the lab behaves", async () => {
    await runSteps(lab, exercise.mend, "the mend");
    // A balancer or a service may take a moment to notice that the other end is back.
    const first = await judge(lab, exercise);
    return isMended(first) ? first : judge(lab, exercise);
  });
  const mended = isMended(findings);
  await writeProgress(lab, { ...progress, mended });
  showFaults(findings);
  print(
    mended
      ? paint("green", "Mended.")
      : `\nSomething else is wrong besides. \`${typed("up", lab.name)}\` brings back a clean lab.`,
  );
  return mended;
}
