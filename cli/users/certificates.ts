import { paths } from "../../stacks/constructs/paths.ts";
import { hostsWith } from "../../stacks/model/model.ts";
import { UserCertificates } from "../../stacks/pki/user-certificates.ts";
import { typed } from "../../stacks/typed.ts";
import type { Lab } from "../lab/lab.ts";
import { reloadIdp } from "../lab/reload.ts";
import { note } from "../terminal.ts";

/** A class gets its certificates at once. Past this many, each is made when someone asks for that user. */
export const MOST_MADE_UNASKED = 100;

export function certificatesOf(lab: Lab): UserCertificates {
  return new UserCertificates(lab.folder, lab.secrets, lab.model.description.domain);
}

/** Has every IdP node that runs, cut or not, enforce the CA's current revocation list. */
export async function publishCrl(lab: Lab, certificates: UserCertificates): Promise<void> {
  const crl = await certificates.crl();
  const publishTo = async (host: string): Promise<void> => {
    const held = await lab.exec(host, ["cat", paths.idpCrl, paths.idpCrlLoaded]).catch(() => undefined);
    if (!held)
      return note(`${host} is not running. \`${typed("up", lab.name)}\` gives it the revocation list.`);
    if (held.stdout === crl + crl) return;
    await lab.putFiles(host, { [paths.idpCrl]: crl });
    await reloadIdp(lab, host);
    await lab.run(host, ["cp", paths.idpCrl, paths.idpCrlLoaded]);
  };
  await Promise.all(hostsWith(lab.model, "idp").map(({ name }) => publishTo(name)));
}
