import cookie from "@fastify/cookie";
import formbody from "@fastify/formbody";
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import { messageLimits } from "../saml/limits.ts";
import { Refusal } from "../saml/refusal.ts";
import { loadSchema } from "../saml/schema.ts";
import { setFormDeadline } from "../web/form-deadline.ts";
import { openLoginQueue } from "../web/login-queue.ts";
import { noSchemas } from "../web/no-schemas.ts";
import { languageOf, sendPage } from "../web/pages.ts";
import type { IdpConfig } from "./config.ts";
import { discover } from "./discovery.ts";
import { type Idp, loadSettings, openState, type Surroundings } from "./idp.ts";
import { limits } from "./limits.ts";
import { receiveCertificate, redeemTicket, revokeByCertificate } from "./login/certificate.ts";
import { receivePassword } from "./login/password.ts";
import { showResult } from "./logout/conclude.ts";
import { showFrame } from "./logout/propagate.ts";
import { receiveLogoutMessage, startLogout } from "./logout/requests.ts";
import { paths } from "./paths.ts";
import { refusalPage } from "./refusal-page.ts";
import { showPending } from "./sso/advance.ts";
import { receiveConsent } from "./sso/consent-form.ts";
import { receiveAuthnRequest, startUnsolicited } from "./sso/requests.ts";
import { reportStatus } from "./status.ts";
import type { Handler, Visit } from "./visit.ts";

const publishMetadata: Handler = async ({ idp }) => ({
  status: 200,
  headers: { "content-type": "application/xml; charset=utf-8" },
  body: idp.metadata,
});

const notFound: Handler = async () => {
  throw new Refusal("not-found", "");
};

// HEAD is answered only where a request changes nothing.
const routes: readonly (readonly [methods: string, path: string, handler: Handler])[] = [
  ["GET HEAD", paths.metadata, publishMetadata],
  ["GET HEAD", paths.status, reportStatus],
  ["GET HEAD", paths.discovery, discover],

  ["GET", paths.ssoRedirect, receiveAuthnRequest],
  ["POST", paths.ssoPost, receiveAuthnRequest],
  ["GET", paths.unsolicited, startUnsolicited],
  ["GET", paths.login, showPending],
  ["POST", paths.login, receivePassword],
  ["GET", paths.certificate, receiveCertificate],
  ["GET", paths.certificateResult, redeemTicket],
  ["POST", paths.consent, receiveConsent],
  ["GET", paths.revokeConsent, revokeByCertificate],

  ["GET", paths.logout, startLogout],
  ["GET", paths.sloRedirect, receiveLogoutMessage],
  ["POST", paths.sloPost, receiveLogoutMessage],
  ["GET", paths.logoutFrame, showFrame],
  ["GET", paths.logoutResult, showResult],
];

/** What a flood of logins consists of. Under overload these wait their turn, or are refused. */
const loginSteps = [receiveAuthnRequest, startUnsolicited, receivePassword];

export interface IdpApp {
  readonly app: FastifyInstance;
  /** Reads all files again and keeps every session. If that or `alongside` throws, nothing changes. */
  reload(config: IdpConfig, alongside?: () => void): void;
}

export async function buildIdp(config: IdpConfig, surroundings: Surroundings): Promise<IdpApp> {
  loadSchema();
  const state = openState(config, surroundings.store);
  let idp: Idp = { ...surroundings, ...state, ...loadSettings(config, surroundings) };
  const certificateHost = new URL(config.certificateLogin.baseUrl).hostname;

  async function serve(
    handler: Handler,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<FastifyReply> {
    const visit: Visit = { idp, request, reply, language: languageOf(request) };
    // The certificate host shows no form and sets no cookie.
    const misplaced = request.hostname === certificateHost && handler !== receiveCertificate;
    const page = await (misplaced ? notFound : handler)(visit).catch((error) => refusalPage(visit, error));
    return sendPage(reply, page);
  }

  function fail(error: Error, request: FastifyRequest, reply: FastifyReply): void {
    sendPage(reply, refusalPage({ idp, request, reply, language: languageOf(request) }, error));
  }

  const app = Fastify({ ...noSchemas, bodyLimit: messageLimits.formBytes, exposeHeadRoutes: false });
  app.removeAllContentTypeParsers();
  await app.register(cookie).register(formbody);
  app.addHook("onRequest", ({ method, raw }, _, next) => {
    if (method !== "GET") setFormDeadline(raw);
    next();
  });
  const inTurn = openLoginQueue(limits.loginsUnderWay);
  for (const [methods, url, step] of routes) {
    const handler: Handler = loginSteps.includes(step) ? (visit) => inTurn(() => step(visit)) : step;
    app.route({
      method: methods.split(" "),
      url,
      handler: (request, reply) => serve(handler, request, reply),
    });
  }
  app.setNotFoundHandler((request, reply) => serve(notFound, request, reply));
  app.setErrorHandler(fail);
  app.addHook("onClose", async () => idp.directory.close());
  await app.ready();

  return {
    app,
    reload(newConfig, alongside): void {
      const settings = loadSettings(newConfig, surroundings);
      try {
        alongside?.();
      } catch (error) {
        settings.directory.close();
        throw error;
      }
      idp.directory.close();
      idp = { ...surroundings, ...state, ...settings };
    },
  };
}
