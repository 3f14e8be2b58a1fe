import formbody from "@fastify/formbody";
import fastify, { type FastifyInstance, type FastifyRequest } from "fastify";
import { decodePost, decodeRedirect } from "../saml/decode.ts";
import { messageLimits } from "../saml/limits.ts";
import { spPaths } from "../saml/names.ts";
import { Refusal } from "../saml/refusal.ts";
import { openLoginQueue } from "../web/login-queue.ts";
import { noSchemas } from "../web/no-schemas.ts";
import { type Page, sendPage } from "../web/pages.ts";
import { consumeResponse } from "./handlers/consume-response.ts";
import { discoFeed, metadata, status } from "./handlers/describe.ts";
import { login } from "./handlers/login.ts";
import { logout } from "./handlers/logout.ts";
import { showSession } from "./handlers/show-session.ts";
import { singleLogout } from "./handlers/single-logout.ts";
import { resumeForm, resumePath } from "./kept-forms.ts";
import { spLimits } from "./limits.ts";
import { handlerPath, type SpNode } from "./node.ts";
import { refusalPage } from "./refusal-page.ts";

/** Everything under /Shibboleth.sso. */
export async function buildHandlers(sp: SpNode): Promise<FastifyInstance> {
  const app = fastify({
    ...noSchemas,
    bodyLimit: messageLimits.formBytes,
    exposeHeadRoutes: false,
    frameworkErrors: (error, { raw }, reply) => sendPage(reply, refusalPage(sp, raw, error)),
  });
  app.removeAllContentTypeParsers();
  await app.register(formbody);

  const inTurn = openLoginQueue(spLimits.loginsUnderWay);
  const route = (
    methods: "GET" | "GET HEAD" | "POST",
    url: string,
    page: (request: FastifyRequest) => Page | Promise<Page>,
  ): void =>
    void app.route({
      method: methods.split(" "),
      url,
      handler: async (request, reply) => sendPage(reply, await page(request)),
    });

  // HEAD, which link checkers send, is not answered where a request spends or ends something.
  route("GET HEAD", spPaths.login, ({ raw }) => login(sp, raw));
  route("POST", spPaths.acs, ({ raw, body }) => inTurn(() => consumeResponse(sp, raw, body)));
  route("GET HEAD", spPaths.acs, () => {
    throw new Refusal("no-message", "This address takes only a form that an IdP has the browser post.");
  });
  route("GET", resumePath, ({ raw }) => resumeForm(sp, raw));
  route("GET", `${handlerPath}/Logout`, ({ raw }) => logout(sp, raw));
  route("POST", `${handlerPath}/Logout`, ({ raw }) => logout(sp, raw));
  route("GET", spPaths.sloRedirect, ({ raw, url }) => singleLogout(sp, raw, decodeRedirect(url)));
  route("POST", spPaths.sloPost, ({ raw, body }) => singleLogout(sp, raw, decodePost(body)));
  route("GET HEAD", `${handlerPath}/Session`, ({ raw }) => showSession(sp, raw));
  route("GET HEAD", `${handlerPath}/Metadata`, () => metadata(sp));
  route("GET HEAD", `${handlerPath}/DiscoFeed`, () => discoFeed(sp));
  route("GET HEAD", `${handlerPath}/Status`, () => status(sp));

  app.setNotFoundHandler(() => {
    throw new Refusal("not-found", "The SP has no handler at this path.");
  });
  app.setErrorHandler((error, { raw }, reply) => sendPage(reply, refusalPage(sp, raw, error)));
  await app.ready();
  return app;
}
