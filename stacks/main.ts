import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { App } from "cdktf";
import type { Resource } from "./builtin/resources.ts";
import { terraformFolder } from "./deployment.ts";
import { LabStack } from "./lab-stack.ts";
import { type Plan, planLab } from "./plan.ts";

const STACK_NAME = "sso-lab";

/** The program that `cdktf` runs: the lab that the environment names goes in, and a stack comes out. */
export async function main(): Promise<void> {
  const app = new App();
  new LabStack(app, STACK_NAME, await planLab({}));
  app.synth();
}

/** The same for `sso-lab up`, which does not wait for the cdktf command to load. */
export function synthesize(plan: Plan): { resources: readonly Resource[]; stackFolder: string } {
  const outdir = plan.dryRun ? mkdtempSync(join(tmpdir(), "sso-lab-")) : terraformFolder(plan.folder);
  try {
    // CDKTF's validation runs `terraform version`, which is slow, and `up` may not need Terraform at all.
    const app = new App({ outdir, stackTraces: false, skipValidation: true });
    const stack = new LabStack(app, STACK_NAME, plan);
    app.synth();
    return { resources: stack.resources, stackFolder: join(outdir, "stacks", STACK_NAME) };
  } finally {
    if (plan.dryRun) rmSync(outdir, { recursive: true, force: true });
  }
}
