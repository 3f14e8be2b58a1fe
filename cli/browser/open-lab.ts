import { LabError } from "../../stacks/model/lab-error.ts";
import { typed } from "../../stacks/typed.ts";
import { healthOfHosts, isStarted } from "../lab/health.ts";
import type { Lab } from "../lab/lab.ts";
import { note, print } from "../terminal.ts";
import type { Credentials } from "../users/credentials.ts";
import { findBrowser } from "./find-browser.ts";
import { loginAdvice, manualSetUp } from "./instructions.ts";
import { makeProfile } from "./profile.ts";
import { hasDisplay, runBrowser } from "./run-browser.ts";

/** Only the door is checked: looking at a lab with a broken host is half of what the browser is for. */
export async function requireDoor(lab: Lab): Promise<void> {
  const client = (await healthOfHosts(lab)).find(({ host }) => host.role === "client");
  if (isStarted(client?.state)) return;
  throw new LabError(`The lab "${lab.name}" is not running.`, `\`${typed("up", lab.name)}\` starts it.`);
}

/** Shows the lab in a browser, and returns when that has closed. */
export async function openLab(lab: Lab, user: Credentials | undefined): Promise<void> {
  const program = findBrowser();
  if (!hasDisplay() || !program) {
    print(manualSetUp(lab, user));
    throw hasDisplay()
      ? new LabError(
          "No browser was started: Chrome, Chromium and Edge were not found.",
          "Install one, name it in SSO_LAB_BROWSER, or follow the steps above.",
        )
      : new LabError(
          "No browser was started: there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set).",
          "Follow the steps above.",
        );
  }

  const { sp, certificateLogin } = lab.model.sites;
  const { certFile, keyFile } = user ?? {};
  const certificate = certFile && keyFile ? { certFile, keyFile, origin: certificateLogin.url } : undefined;
  const profile = await makeProfile({ program, proxy: lab.proxy, caFile: lab.caFile, certificate });
  try {
    print(`Opening ${sp.url}/ in ${program}.\n${loginAdvice(lab, user)}`);
    if (profile.limitation) {
      note(`The browser is told to accept the keys of the lab's servers, because ${profile.limitation}.`);
      if (user) {
        const manual = typed(`open --manual --as ${user.uid}`, lab.name);
        note(
          `For the same reason it cannot hold the certificate of ${user.uid}. \`${manual}\` shows another way.`,
        );
      }
    } else if (certificate) {
      const revoked = user?.certificate === "revoked" ? ", which is revoked" : "";
      print(
        `Or follow the login page's certificate link: the browser holds this user's certificate${revoked}.`,
      );
    }
    note("Close the browser, or press Ctrl-C, to end. Its profile is then deleted.");
    await runBrowser(program, profile, `${sp.url}/`);
  } finally {
    profile.remove();
  }
}
