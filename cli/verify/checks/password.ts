import { randomBytes, randomUUID } from "node:crypto";
import { inParallel } from "../../in-parallel.ts";
import type { Page } from "../../probe/page.ts";
import { listed } from "../../wording.ts";
import { type Check, type Notebook, NotTried } from "../check.ts";
import { balancedHosts } from "../nodes.ts";
import { alertOf, asksForPassword, codeOf, told } from "../reading.ts";
import type { Entrance, Subject } from "../subject.ts";

export const login: Check = {
  id: "login",
  title: "A user logs in with a password",
  async run(subject, notes): Promise<void> {
    const tester = await subject.tester();
    const { idp } = subject.model.sites;
    for (const entrance of subject.entrances) {
      const { browser, page } = await subject.logIn(tester, entrance);
      const takers = browser.trail
        .filter(({ fields }) => fields?.j_password)
        .map(({ url }) => new URL(url).host);
      notes.expect(
        listed(takers) === idp.name,
        `${tester.uid} gave the password to ${listed(takers)}, and ${told(page)}`,
      );
    }
  },
};

export const everyNode: Check = {
  id: "every-node",
  title: "A login works on every node",
  async run(subject, notes): Promise<void> {
    const tester = await subject.tester();
    const nodes = balancedHosts(subject.model);
    const wrong: string[] = [];
    await inParallel(nodes, 4, async (node) => {
      await subject
        .logIn(tester, subject.entrances[0], node)
        .catch((error: Error) => wrong.push(`On ${node.name}, ${error.message}`));
    });
    notes.expectNone(
      wrong.sort(),
      `${tester.uid} logs in on each of ${listed(nodes.map(({ name }) => name))}`,
    );
  },
};

export const singleSignOn: Check = {
  id: "single-sign-on",
  title: "One login serves every application",
  async run(subject, notes): Promise<void> {
    const tester = await subject.tester();
    for (const first of subject.entrances) {
      const { browser } = await subject.logIn(tester, first);
      for (const other of subject.entrances.filter((each) => each !== first)) {
        const page = await browser.visit(other.start);
        const text = `After a login at ${first.name}, ${other.name}`;
        notes.expect(
          subject.isInside(page, other),
          `${text} opens with no new one`,
          `${text} stays shut: ${told(page)}`,
        );
      }
      if (first !== subject.entrances[0]) continue;
      browser.cookies.delete(subject.model.sites.sp.name);
      const page = await browser.follow(first.start);
      const text = "With the SP's cookie thrown away";
      notes.expect(
        subject.isInside(page, first),
        `${text}, the IdP's session gives a new one with no password`,
        `${text}, ${told(page)}`,
      );
    }
  },
};

function expectRefusal(
  subject: Subject,
  notes: Notebook,
  entrance: Entrance,
  page: Page,
  distinct: string,
): void {
  const code = subject.model.description.idp.loginErrors === "distinct" ? distinct : "wrong-credentials";
  notes.expect(
    asksForPassword(page) && codeOf(page) === code,
    `At ${entrance.name}, the login page says "${alertOf(page)}"`,
    `At ${entrance.name}, the refusal ${code} was due, but ${told(page)}`,
  );
}

export const unknownUser: Check = {
  id: "unknown-user",
  title: "An unknown user is refused",
  async run(subject, notes): Promise<void> {
    for (const entrance of subject.entrances) {
      // A new name each time, since the IdP slows a name that keeps failing.
      const nobody = { uid: `nobody-${randomBytes(6).toString("hex")}`, password: randomUUID() };
      expectRefusal(
        subject,
        notes,
        entrance,
        await subject.browser().givePassword(entrance.start, nobody),
        "unknown-user",
      );
    }
  },
};

export const wrongPassword: Check = {
  id: "wrong-password",
  title: "A wrong password is refused",
  async run(subject, notes): Promise<void> {
    const tester = await subject.tester();
    // The right password clears the IdP's count of wrong ones: first the user's own, then each of ours.
    const clearCount = (): Promise<Page> => subject.browser().givePassword(subject.session.start, tester);
    if (codeOf(await clearCount()) === "too-many-attempts")
      throw new NotTried(`${tester.uid} must wait after wrong passwords. Try again in 30 s.`);
    for (const entrance of subject.entrances) {
      const page = await subject
        .browser()
        .givePassword(entrance.start, { uid: tester.uid, password: randomUUID() })
        .finally(clearCount);
      expectRefusal(subject, notes, entrance, page, "wrong-password");
    }
  },
};
