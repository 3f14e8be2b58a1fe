import { isSample } from "../../stacks/model/applications.ts";
import type { Host } from "../../stacks/model/hosts.ts";
import type { Model } from "../../stacks/model/model.ts";
import type { Pair } from "../../stacks/pki/secrets.ts";
import { typed } from "../../stacks/typed.ts";
import type { Lab } from "../lab/lab.ts";
import { type Login, loginUrl } from "../probe/login.ts";
import type { Page } from "../probe/page.ts";
import { doorOf } from "../probe/services.ts";
import { currentPeople } from "../users/credentials.ts";
import type { PersonEntry } from "../users/entries.ts";
import { KnownUsers } from "../users/known-users.ts";
import { Browser } from "./browser.ts";
import { NotTried } from "./check.ts";
import { connectToNode } from "./nodes.ts";
import { placeOf, told } from "./reading.ts";

export type Tester = PersonEntry & Login;

/** A place where a login can start, and the page on which it must end. */
export interface Entrance {
  readonly name: string;
  readonly start: string;
  readonly home: string;
  /** For the sample applications, whose pages are known. */
  readonly publicPage?: string;
}

const SESSION = "/Shibboleth.sso/Session";
const PATIENCE_MS = 20_000;

/** The lab under examination, with what several checks need of it. Its user holds the lab's lock. */
export class Subject {
  readonly model: Model;
  /** The SP's own page about the session, which every lab has. */
  readonly session: Entrance;
  /** The sample applications' protected parts or, in a lab without them, the session page. */
  readonly entrances: readonly [Entrance, ...Entrance[]];
  readonly known: KnownUsers;
  private readonly browsers: Browser[] = [];
  private everyone?: Promise<PersonEntry[]>;

  constructor(readonly lab: Lab) {
    this.model = lab.model;
    this.known = new KnownUsers(lab.folder);
    const { url } = this.model.sites.sp;
    this.session = { name: "the SP", start: loginUrl(this.model, SESSION), home: url + SESSION };
    const [first = this.session, ...others] = this.model.applications
      .filter(isSample)
      .filter(({ path, rules }) =>
        rules.some(
          (rule) =>
            rule.path === `${path}/secure` &&
            rule.login &&
            rule.method !== "certificate" &&
            Object.keys(rule.require).length === 0,
        ),
      )
      .map(({ name, path }) => {
        const home = `${url}${path}/secure`;
        return { name, start: home, home, publicPage: url + path };
      });
    this.entrances = [first, ...others];
  }

  people(): Promise<PersonEntry[]> {
    this.everyone ??= currentPeople(this.lab, this.known);
    return this.everyone;
  }

  /** The directory's users whose passwords the lab knows, jimh first. */
  async testers(): Promise<[Tester, ...Tester[]]> {
    const [first, ...others] = (await this.people())
      .flatMap((person) => {
        const password = this.known.passwordOf(person);
        return password === undefined ? [] : [{ ...person, password }];
      })
      .sort((a, b) => Number(b.uid === "jimh") - Number(a.uid === "jimh"));
    if (!first)
      throw new NotTried(
        `The lab knows no user's password. \`${typed("users add UID", this.lab.name)}\` makes a user whose password it knows.`,
      );
    return [first, ...others];
  }

  async tester(): Promise<Tester> {
    return (await this.testers())[0];
  }

  /** A new browser with no cookies. With `node`, it reaches that node whatever the balancer would choose. */
  browser({ certificate, node }: { certificate?: Pair; node?: Host } = {}): Browser {
    const { sites } = this.model;
    const site = node?.role === "idp" ? sites.idp : sites.sp;
    const browser = new Browser(
      {
        ...doorOf(this.lab),
        detour: (host) => (node && host === site.name ? connectToNode(this.lab, node) : undefined),
      },
      sites,
      { certificate, timeout: PATIENCE_MS },
    );
    this.browsers.push(browser);
    return browser;
  }

  /** Whether a page is an entrance's home, shown to someone who has a session. */
  isInside(page: Page, entrance: Entrance): boolean {
    const named = entrance !== this.session || page.text.includes(this.model.sites.idp.entityId);
    return page.status === 200 && placeOf(page.url) === entrance.home && named;
  }

  async logIn(tester: Login, entrance: Entrance, node?: Host): Promise<{ browser: Browser; page: Page }> {
    const browser = this.browser({ node });
    const page = await browser.agree(await browser.givePassword(entrance.start, tester));
    if (!this.isInside(page, entrance)) throw new Error(`${tester.uid} cannot log in: ${told(page)}`);
    return { browser, page };
  }

  async closeBrowsers(): Promise<void> {
    await Promise.all(this.browsers.splice(0).map((browser) => browser.leave()));
  }
}
