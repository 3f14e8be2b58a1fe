import { readFileSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { LabError } from "../../stacks/model/lab-error.ts";
import { findProgram, isProgram } from "../../stacks/programs.ts";

const commands = [
  "chromium",
  "google-chrome",
  "google-chrome-stable",
  "chromium-browser",
  "microsoft-edge",
  "microsoft-edge-stable",
];

function usualPlaces(platform: NodeJS.Platform): string[] {
  if (platform === "darwin") {
    return ["Google Chrome", "Chromium", "Microsoft Edge"].flatMap((name) =>
      ["/", process.env.HOME ?? homedir()].map((root) =>
        join(root, "Applications", `${name}.app`, "Contents", "MacOS", name),
      ),
    );
  }
  if (platform !== "win32") return [];
  const roots = [process.env.PROGRAMFILES, process.env["PROGRAMFILES(X86)"], process.env.LOCALAPPDATA].filter(
    (root) => root !== undefined,
  );
  return [
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
  ].flatMap((program) => roots.map((root) => join(root, program)));
}

/** Chrome, Chromium or Edge: they take the same options. */
export function findBrowser(platform = process.platform): string | undefined {
  const chosen = process.env.SSO_LAB_BROWSER;
  if (chosen) {
    const program = /[\\/]/.test(chosen) ? chosen : findProgram(chosen);
    if (program && isProgram(program)) return program;
    throw new LabError(
      `SSO_LAB_BROWSER names "${chosen}", which is not a program.`,
      "Set it to the path of Chrome, Chromium or Edge, or unset it.",
    );
  }
  return (
    commands.map((command) => findProgram(command)).find(Boolean) ?? usualPlaces(platform).find(isProgram)
  );
}

/** A snap or a flatpak gets a HOME of its own, whatever ours says. Ubuntu starts its snap from a script. */
export function isConfined(program: string): boolean {
  const confined = /\/snap(\/bin\/|$)|flatpak/;
  if (confined.test(program) || confined.test(realpathSync(program))) return true;
  return statSync(program).size < 16_384 && /\/snap\/bin\/|flatpak run/.test(readFileSync(program, "latin1"));
}
