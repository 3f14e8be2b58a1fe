import { basename, extname } from "node:path";
import { explain } from "../../stacks/model/describe.ts";
import { LabError, type Mistake } from "../../stacks/model/lab-error.ts";
import type { Model } from "../../stacks/model/model.ts";
import { suggest } from "../../stacks/model/suggest.ts";
import { readYaml, type YamlKind } from "../../stacks/yaml-file.ts";
import { listed } from "../wording.ts";
import { filledIn, partsOf, valuesOf } from "./placeholders.ts";
import { type Content, exerciseSchema, keysWithin } from "./schema.ts";
import { TRAITS } from "./traits.ts";

export interface Exercise extends Content {
  readonly id: string;
  readonly file: string;
  /** Why it cannot be set in this lab. Its placeholders are then left as they are. */
  readonly unfit?: string;
}

const EXERCISE_FILE: YamlKind = {
  name: "exercise",
  cure: "docs/exercises.md has one to copy.",
  isText: ([key]) => key !== "version",
};

export function idOf(file: string): string {
  return basename(file, extname(file)).toLowerCase();
}

function unknownHosts(content: Content, model: Model): Mistake[] {
  const parts = [...partsOf(model).keys()];
  return (["fault", "probes", "mend"] as const).flatMap((key) =>
    content[key].flatMap(({ on }, index) =>
      parts.includes(on)
        ? []
        : { path: [key, index, "on"], cause: `This lab has no "${on}".`, suggestion: suggest(on, parts) },
    ),
  );
}

/** Reads an exercise, and fits it to a lab if one is given. Each mistake is reported with its file and line. */
export function readExercise(file: string, model?: Model): Exercise {
  const id = idOf(file);
  if (!/^[a-z0-9][a-z0-9_-]{0,39}$/.test(id)) {
    const cure = "Name the file with up to 40 unaccented letters, digits and hyphens.";
    throw new LabError(`The name of ${JSON.stringify(file)} cannot be an exercise's id.`, cure);
  }
  const { data, report } = readYaml(file, EXERCISE_FILE);
  const parsed = exerciseSchema.safeParse(data, { reportInput: true });
  if (!parsed.success) {
    throw report(
      parsed.error.issues.flatMap((issue) =>
        explain(issue, (parent, key) => ({
          path: [...parent, key],
          cause: `The key ${JSON.stringify(key)} is unknown.`,
          suggestion: suggest(key, keysWithin(parent)),
        })),
      ),
    );
  }
  if (!model) return { ...parsed.data, id, file };
  const lacking = parsed.data.needs.map((name) => TRAITS[name]).filter((trait) => !trait.has(model));
  if (lacking.length > 0)
    return { ...parsed.data, id, file, unfit: `It needs ${listed(lacking.map(({ words }) => words))}.` };

  const mistakes: Mistake[] = [];
  const content = filledIn(parsed.data, valuesOf(model), mistakes);
  mistakes.push(...unknownHosts(content, model));
  if (mistakes.length > 0) throw report(mistakes);
  return { ...content, id, file };
}
