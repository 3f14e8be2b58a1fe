import { isSample } from "../../stacks/model/applications.ts";
import type { Model } from "../../stacks/model/model.ts";
import type { Lab } from "../lab/lab.ts";
import { visible } from "../wording.ts";
import { CHECKS } from "./all-checks.ts";
import { type Check, type Finding, NotTried, type Outcome } from "./check.ts";
import { examine, requireRunning } from "./examine.ts";
import { CASES, type Claim, judge, REQUIREMENTS } from "./thesis.ts";

export interface Report {
  readonly version: 1;
  readonly name: string;
  readonly domain: string;
  readonly started: string;
  readonly seconds: number;
  /** Whether no check failed. */
  readonly passed: boolean;
  readonly counts: Readonly<Record<Outcome, number>>;
  readonly hosts: readonly { name: string; role: string; addresses: string[] }[];
  readonly checks: readonly Finding[];
  /** Both are empty unless the lab has the thesis's two applications and releases its attributes. */
  readonly cases: readonly Claim[];
  readonly requirements: readonly Claim[];
}

function followsThesis({ applications, description }: Model): boolean {
  const released = new Set<string>(description.idp.release);
  return (
    applications.filter(isSample).length === 2 &&
    ["cn", "mail", "employeeType", "title"].every((name) => released.has(name))
  );
}

function leftOut(check: Check): Check {
  return { ...check, run: () => Promise.reject(new NotTried("It cuts a host, and --no-cut was given.")) };
}

/** Evidence quotes pages and directory entries, which must not steer a terminal or spoil an XML file. */
export function harmless(finding: Finding): Finding {
  return {
    ...finding,
    evidence: finding.evidence.map((each) => ({
      ...each,
      text: visible(each.text.replace(/[\s\ufffe\uffff]+/g, " ")),
    })),
  };
}

export async function verify(
  lab: Lab,
  { only, cut }: { only?: readonly string[]; cut: boolean },
): Promise<Report> {
  const started = new Date();
  await requireRunning(lab);
  const chosen = CHECKS.filter(({ id }) => only?.includes(id) ?? true);
  const checks = (
    await examine(
      lab,
      chosen.map((check) => (check.cuts && !cut ? leftOut(check) : check)),
    )
  ).map(harmless);
  const count = (outcome: Outcome): number => checks.filter((each) => each.outcome === outcome).length;
  const thesis = !only && followsThesis(lab.model);
  return {
    version: 1,
    name: lab.name,
    domain: lab.model.description.domain,
    started: started.toISOString(),
    seconds: Math.round((Date.now() - started.getTime()) / 100) / 10,
    passed: count("fail") === 0,
    counts: {
      pass: count("pass"),
      fail: count("fail"),
      observed: count("observed"),
      skipped: count("skipped"),
    },
    hosts: lab.model.hosts.map(({ name, role, attachments }) => ({
      name,
      role,
      addresses: attachments.map(({ address }) => address),
    })),
    checks,
    cases: thesis ? judge(CASES, checks) : [],
    requirements: thesis ? judge(REQUIREMENTS, checks) : [],
  };
}

/** The parts of a report that have something in them. */
export function sectionsOf({
  checks,
  cases,
  requirements,
}: Report): { key: string; title: string; findings: readonly Finding[] }[] {
  return [
    { key: "checks", title: "Checks", findings: checks },
    { key: "cases", title: "The thesis's acceptance cases", findings: cases },
    { key: "requirements", title: "The thesis's requirements", findings: requirements },
  ].filter(({ findings }) => findings.length > 0);
}

export function summaryOf({ counts: { pass, fail, observed, skipped }, seconds }: Report): string {
  const rest = [observed && `${observed} only observed`, skipped && `${skipped} skipped`].filter(Boolean);
  return `${[`${pass} ${pass === 1 ? "check" : "checks"} passed`, `${fail} failed`, ...rest].join(", ")}, in ${seconds} s`;
}
