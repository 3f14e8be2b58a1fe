import { paths } from "../../stacks/constructs/paths.ts";
import { LabError } from "../../stacks/model/lab-error.ts";
import { typed } from "../../stacks/typed.ts";
import { keepTrying } from "../patience.ts";
import type { Lab } from "./lab.ts";

const CANNOT_CONNECT = 7;

/** Has an IdP node read its live files again, with no restart. A node that is still starting is waited for. */
export async function reloadIdp(lab: Lab, host: string): Promise<void> {
  const request = ["--unix-socket", paths.controlSocket("idp"), "-X", "POST", "http://localhost/reload"];
  const { code, stdout } = await keepTrying(30, async () => {
    const result = await lab.exec(host, ["curl", "-sS", "--fail-with-body", ...request]);
    if (result.code !== CANNOT_CONNECT) return result;
    throw new LabError(
      `The IdP on ${host} is not running.`,
      `\`${typed(`logs ${host}`, lab.name)}\` shows why.`,
    );
  });
  if (code !== 0) throw new LabError(`The IdP on ${host} kept its old settings: ${stdout.trim()}`);
}
