import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { isOffline } from "./docker-host.ts";
import { LabError } from "./model/lab-error.ts";
import { findProgram } from "./programs.ts";
import type { Driver } from "./state.ts";

export const TERRAFORM_ENV = { CHECKPOINT_DISABLE: "1", TF_IN_AUTOMATION: "1", TF_INPUT: "0" } as const;

export function findTerraform(): string | undefined {
  const named = process.env.TERRAFORM_BINARY_NAME;
  return named ? findProgram(named) : (findProgram("terraform") ?? findProgram("tofu"));
}

async function canFetchProvider(terraform: string): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), "sso-lab-"));
  const needs = {
    terraform: { required_providers: { docker: { source: "kreuzwerker/docker", version: "3.6.2" } } },
  };
  try {
    writeFileSync(join(folder, "main.tf.json"), JSON.stringify(needs));
    const env = { ...process.env, ...TERRAFORM_ENV, TF_REGISTRY_DISCOVERY_RETRY: "0" };
    await promisify(execFile)(terraform, ["init"], { cwd: folder, env, timeout: 45_000 });
    return true;
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function chooseDriver(remembered?: Driver): Promise<Driver> {
  const forced = process.env.SSO_LAB_DRIVER;
  if (forced === "provider" || forced === "builtin") return forced;
  if (forced)
    throw new LabError(`SSO_LAB_DRIVER is "${forced}".`, "Set it to provider or builtin, or unset it.");
  if (remembered) return remembered;
  const terraform = isOffline() ? undefined : findTerraform();
  return terraform && (await canFetchProvider(terraform)) ? "provider" : "builtin";
}
