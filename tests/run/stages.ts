import { ENGINE_TOOLS, type Tools } from "../../cli/engine/packages.ts";

export interface Stage {
  readonly name: string;
  /** The preset of the lab that its commands run against, if they need one. */
  readonly preset?: string;
  /** Programs or files that it needs, each with its Debian packages. */
  readonly tools?: Tools;
  readonly commands: readonly (readonly string[])[];
}

const vitest = (project: string, ...files: string[]) => ["vitest", "run", "--project", project, ...files];
const interop = (...projects: string[]) => [
  "playwright",
  "test",
  "-c",
  "tests/interop",
  "--project",
  ...projects,
];
const CASES = ["playwright", "test", "tests/acceptance/cases"];
const BROWSER = { chromium: "chromium fonts-dejavu-core", certutil: "libnss3-tools" };

export const STAGES: readonly Stage[] = [
  { name: "lint", commands: [["biome", "ci", "--error-on-warnings", "."], ["tsc"]] },
  {
    name: "unit",
    tools: {
      ...BROWSER,
      openssl: "openssl",
      xmlsec1: "xmlsec1",
      zsh: "zsh",
      fish: "fish",
      "/usr/share/xml/opensaml": "opensaml-schemas",
      "/usr/share/xml/xmltooling": "xmltooling-schemas",
    },
    commands: [vitest("unit"), vitest("interop", "xmlsec")],
  },
  {
    name: "thesis",
    preset: "thesis",
    tools: { ...BROWSER, tshark: "tshark", "firefox-esr": "firefox-esr" },
    commands: [["playwright", "test"], interop("firefox"), vitest("lab")],
  },
  { name: "images", commands: [["tsx", "tests/run/images.ts"]] },
  { name: "lifecycle", tools: ENGINE_TOOLS, commands: [vitest("lifecycle")] },
  { name: "package", tools: { ...BROWSER, git: "git", openssl: "openssl" }, commands: [vitest("package")] },
  { name: "peers", tools: BROWSER, commands: [interop("shibboleth", "federation", "both-peers")] },
  { name: "ha", preset: "ha", tools: BROWSER, commands: [CASES, vitest("lab", "matrix"), vitest("ha")] },
];

/**
 * The rounds run one after another, and the lanes of a round side by side, since much of a lab's test is waiting.
 * `lifecycle` checks that ports come free, so no other lab may start beside it.
 */
export const ROUNDS: readonly (readonly (readonly string[])[])[] = [
  [["lint", "unit", "images"], ["lifecycle"]],
  [["thesis"], ["ha", "package", "peers"]],
];
