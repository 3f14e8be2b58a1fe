import { type IncomingMessage, type ServerResponse, request as send } from "node:http";
import type { Socket } from "node:net";
import { pipeline } from "node:stream";
import { connectionOptions } from "../web/connection-options.ts";
import { Refusal, refuseRequest } from "./refusal.ts";

// RFC 9110, 7.6.1. Transfer-Encoding stays, because it makes Node frame the body in the same way again.
// Trailer goes: no trailers are passed on, and Node throws if one is announced for a body without chunks.
const hopByHop = [
  "connection",
  "keep-alive",
  "proxy-connection",
  "proxy-authorization",
  "te",
  "trailer",
  "upgrade",
];

/** Passes one plain HTTP request on, over a connection of its own. */
export function forward(request: IncomingMessage, response: ServerResponse, url: URL, socket: Socket): void {
  if (response.destroyed) return void socket.destroy();
  const outgoing = send({
    createConnection: () => socket,
    method: request.method,
    path: url.pathname + url.search,
    headers: { ...endToEnd(request), host: url.host },
  });
  outgoing.on("response", (answer) => {
    const status = answer.statusCode ?? 0;
    response.writeHead(status < 100 ? 502 : status, endToEnd(answer));
    pipeline(answer, response, () => {});
  });
  outgoing.on("upgrade", () =>
    refuseRequest(response, new Refusal(502, `${url.host} switched protocols without being asked.`)),
  );
  outgoing.on("error", (error) => {
    if (response.headersSent) response.destroy();
    else refuseRequest(response, new Refusal(502, `${url.host} gave no HTTP answer: ${error.message}.`));
  });
  response.on("close", () => socket.destroy());
  request.pipe(outgoing);
}

function endToEnd(message: IncomingMessage): IncomingMessage["headers"] {
  const named = connectionOptions(message);
  const framing = (name: string): boolean => name === "content-length" || name === "transfer-encoding";
  return Object.fromEntries(
    Object.entries(message.headers).filter(
      ([name]) => framing(name) || !(hopByHop.includes(name) || named.includes(name)),
    ),
  );
}
