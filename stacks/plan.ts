import { connect } from "./builtin/docker.ts";
import { type Choice, chooseDescription, type LabOptions } from "./choose-description.ts";
import { findEngine } from "./docker-host.ts";
import { chooseDriver } from "./driver.ts";
import { buildModel } from "./model/model.ts";
import { keepCredentials } from "./pki/credentials.ts";
import { Secrets } from "./pki/secrets.ts";
import { place, surveyMachine } from "./placement.ts";
import { newIdentity, STATE_VERSION, type State, writeState } from "./state.ts";

/** A lab that is ready to be synthesized: it has its place on this machine, its driver and its keys. */
export interface Plan {
  readonly folder: string;
  readonly state: State;
  readonly secrets: Secrets;
  /** Nothing is written to the state folder. */
  readonly dryRun: boolean;
}

/** Asks the engine what is taken if it answers, but does not need it to. */
export async function planChoice(choice: Choice, dockerHost: string, dryRun: boolean = false): Promise<Plan> {
  const { name, folder, previous, source, base } = choice;
  const { id, generation } = previous ?? newIdentity(name, folder);
  const description = await place(choice, await surveyMachine(connect(dockerHost), dockerHost, id));
  const driver = await chooseDriver(previous?.driver);
  const state: State = {
    version: STATE_VERSION,
    name,
    id,
    generation,
    source,
    base,
    description,
    driver,
    dockerHost,
  };
  // The keys are tied to the identity, so it is kept before the first of them is.
  if (!previous && !dryRun) writeState(folder, state);
  const secrets = new Secrets(folder, dryRun);
  await keepCredentials(state, buildModel(description), secrets);
  return { folder, state, secrets, dryRun };
}

export async function planLab(options: LabOptions): Promise<Plan> {
  const choice = chooseDescription(options);
  return planChoice(choice, await findEngine(choice.previous?.dockerHost));
}
