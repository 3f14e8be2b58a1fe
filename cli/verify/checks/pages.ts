import { readPage } from "../../probe/page.ts";
import { type Check, NotTried } from "../check.ts";
import { codeOf, placeOf, redirectsToLogin, told } from "../reading.ts";

export const publicPages: Check = {
  id: "public-pages",
  title: "Public pages open with no login",
  async run(subject, notes): Promise<void> {
    const { sites, applications: served } = subject.model;
    for (const { path, rules, name } of served) {
      const closed = rules.some((rule) => rule.path === path && rule.login);
      const open = [
        ...(closed ? [] : [path]),
        ...rules.filter((rule) => !rule.login).map((rule) => rule.path),
      ];
      const sample = subject.entrances.find((each) => each.name === name);
      for (const url of new Set(open.map((each) => sites.sp.url + each))) {
        const page = readPage(await subject.browser().request(url));
        const sentAway = redirectsToLogin(page);
        const ok =
          url === sample?.publicPage
            ? page.status === 200 && page.links.some(({ href }) => href === sample.home)
            : !sentAway && page.status < 500 && !codeOf(page);
        notes.expect(ok, told(page), sentAway ? `${url} asks for a login` : told(page));
      }
    }
    if (notes.evidence.length === 0) throw new NotTried("No application has a public part.");
  },
};

export const protectedPages: Check = {
  id: "protected-pages",
  title: "Protected pages ask for a login",
  async run(subject, notes): Promise<void> {
    const { sites, applications: served } = subject.model;
    const urls = served.flatMap(({ rules }) =>
      rules.filter(({ login }) => login).map(({ path }) => sites.sp.url + path),
    );
    if (urls.length === 0) throw new NotTried("No application has a protected part.");
    for (const url of urls) {
      const page = await subject.browser().visit(url);
      const asks = page.url.startsWith(`${sites.idp.url}/`) && page.status === 200;
      notes.expect(
        asks,
        `${url} leads to the login page at ${sites.idp.name}`,
        `${url} leads to no login page: ${told(page)}`,
      );
    }
  },
};

export const html5: Check = {
  id: "html5",
  title: "The pages declare HTML5",
  async run(subject, notes): Promise<void> {
    const [entrance] = subject.entrances;
    const { browser } = await subject.logIn(await subject.tester(), entrance);
    if (entrance.publicPage) await browser.open(entrance.publicPage);
    const pages = browser.trail.filter(({ status, url }) => status === 200 && !url.endsWith("/Session"));
    notes.expectNone(
      pages
        .filter(({ body }) => !/^\s*<!doctype html>/i.test(body))
        .map(({ url }) => `${placeOf(url)} has no HTML5 doctype`),
      `All ${pages.length} pages of a login begin with <!doctype html>`,
    );
  },
};

export const browsers: Check = {
  id: "browsers",
  title: "What a browser needs",
  async run(subject, notes): Promise<void> {
    const { browser } = await subject.logIn(await subject.tester(), subject.entrances[0]);
    notes.observe(
      `A login took ${browser.trail.length} requests, with cookies and forms but no JavaScript; no real browser was tried`,
    );
  },
};
