import type { Subject } from "./subject.ts";

/** `observed` passes no judgement: behaviour cannot settle the matter. `skipped` was not tried, and says why. */
export type Outcome = "pass" | "fail" | "observed" | "skipped";

export interface Evidence {
  /** Absent where the line is a plain observation. */
  readonly ok?: boolean;
  readonly text: string;
}

export interface Finding {
  readonly id: string;
  readonly title: string;
  readonly outcome: Outcome;
  readonly evidence: readonly Evidence[];
}

/** What a check writes down as it goes. Its outcome follows from that alone. */
export class Notebook {
  readonly evidence: Evidence[] = [];

  /** Says `text` if all is well, else `otherwise`. */
  expect(ok: boolean, text: string, otherwise: string = text): boolean {
    this.evidence.push({ ok, text: ok ? text : otherwise });
    return ok;
  }

  /** One line if nothing is wrong, else one for each thing that is. */
  expectNone(wrong: readonly string[], text: string): void {
    if (wrong.length === 0) this.expect(true, text);
    for (const each of new Set(wrong)) this.expect(false, each);
  }

  observe(text: string): void {
    this.evidence.push({ text });
  }

  get outcome(): Outcome {
    if (this.evidence.some(({ ok }) => ok === false)) return "fail";
    return this.evidence.some(({ ok }) => ok) ? "pass" : "observed";
  }
}

/** Thrown by a check that this lab gives nothing to try. */
export class NotTried extends Error {}

export interface Check {
  readonly id: string;
  readonly title: string;
  /** It cuts a host for a moment, so it runs last and alone. */
  readonly cuts?: true;
  run(subject: Subject, notes: Notebook): Promise<void>;
}

export async function runCheck(check: Check, subject: Subject): Promise<Finding> {
  const { id, title } = check;
  const notes = new Notebook();
  try {
    await check.run(subject, notes);
  } catch (error) {
    const text = (error as Error).message.trim();
    if (!(error instanceof NotTried)) notes.expect(false, text);
    else if (notes.outcome !== "fail") return { id, title, outcome: "skipped", evidence: [{ text }] };
  }
  return { id, title, outcome: notes.outcome, evidence: notes.evidence };
}
