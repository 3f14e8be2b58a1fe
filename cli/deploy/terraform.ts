import { existsSync, rmSync } from "node:fs";
import { terraformStateFile } from "../../stacks/deployment.ts";
import { findTerraform, TERRAFORM_ENV } from "../../stacks/driver.ts";
import { LabError } from "../../stacks/model/lab-error.ts";

/** Tells `sso-lab provision` that `up` started Terraform, and does those steps itself. */
export const DRIVEN_BY_UP = "SSO_LAB_DRIVEN_BY_UP";

async function apply(
  terraform: string,
  stackFolder: string,
  options: string[],
  show: boolean,
): Promise<void> {
  const { $ } = await import("zx/core");
  const env = { ...process.env, ...TERRAFORM_ENV, [DRIVEN_BY_UP]: "1" };
  const run = $({ cwd: stackFolder, env, quiet: true, nothrow: true });
  for (const args of [
    ["init", "-reconfigure"],
    ["apply", "-auto-approve", ...options],
  ]) {
    const running = run`${terraform} ${args} -no-color`;
    // Terraform's plan runs to thousands of lines, so only its progress is shown.
    if (show)
      for await (const line of running) if (/^docker_\S+: .* complete/.test(line)) console.error(`  ${line}`);
    const { ok, stderr } = await running;
    if (!ok)
      throw new LabError(
        `terraform ${args[0]} failed:\n${stderr.trim()}`,
        "SSO_LAB_DRIVER=builtin does without it.",
      );
  }
}

/** The driver `provider`: Terraform does it all, as for any CDKTF program. */
export async function applyWithProvider(stackFolder: string): Promise<void> {
  const terraform = findTerraform();
  if (!terraform) {
    throw new LabError(
      "The driver provider needs Terraform or OpenTofu.",
      "Install one, or set SSO_LAB_DRIVER=builtin.",
    );
  }
  await apply(terraform, stackFolder, [], true);
}

/** What Terraform remembers is out of date once the lab was changed without it. */
export function forgetTerraformState(stateFolder: string): void {
  for (const ending of ["", ".backup"])
    rmSync(`${terraformStateFile(stateFolder)}${ending}`, { force: true });
}

/** Enters the lab as a whole in Terraform's state, so that `cdktf destroy` removes a lab that `up` made. */
export async function recordInTerraform(stateFolder: string, stackFolder: string): Promise<void> {
  const terraform = findTerraform();
  if (!terraform || existsSync(terraformStateFile(stateFolder))) return;
  await apply(terraform, stackFolder, ["-target=terraform_data.lab"], false);
}
