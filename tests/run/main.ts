import { ensureTools } from "../../cli/engine/packages.ts";
import { explainFailure } from "../../cli/failure.ts";
import { LabError } from "../../stacks/model/lab-error.ts";
import { suggest } from "../../stacks/model/suggest.ts";
import { type Result, runStage } from "./stage-run.ts";
import { ROUNDS, STAGES, type Stage } from "./stages.ts";

function stageNamed(name: string): Stage {
  const stage = STAGES.find((each) => each.name === name);
  const known = STAGES.map((each) => each.name);
  if (!stage) throw new LabError(`There is no stage "${name}".`, suggest(name, known));
  return stage;
}

const results: Result[] = [];
try {
  const named = process.argv.slice(2);
  const rounds = (named.length > 0 ? [[named]] : ROUNDS).map((lanes) =>
    lanes.map((lane) => lane.map(stageNamed)),
  );
  await ensureTools(Object.assign({}, ...rounds.flat(2).map((stage) => stage.tools)));
  for (const lanes of rounds) {
    const runLane = async (lane: Stage[]): Promise<void> => {
      for (const stage of lane) results.push(...(await runStage(stage, lanes.length === 1)));
    };
    await Promise.all(lanes.map(runLane));
  }
} catch (error) {
  const { message, cure = "" } = explainFailure(error);
  console.error(`\n${message}\n${cure}`);
  results.push({ title: "setting up", passed: false, seconds: 0 });
}

console.log();
for (const { title, passed, seconds } of results) {
  console.log(`${passed ? "ok    " : "FAILED"} ${`${seconds} s`.padStart(6)}  ${title}`);
}
for (const failure of results.flatMap(({ failures = [] }) => failures)) console.log(`\n${failure}`);
const failed = results.filter((each) => !each.passed).length;
console.log(`\n${results.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
