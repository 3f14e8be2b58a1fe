import { readFileSync } from "node:fs";
import type { IdpEntity } from "../saml/read-metadata.ts";
import { type SigningKey, signingKey } from "../saml/sign.ts";
import { idpMetadata } from "../saml/write-metadata.ts";
import { type OverflowTable, overflowTable } from "../store/overflow.ts";
import type { Store, Table } from "../store/store.ts";
import type { Trace } from "../trace/events.ts";
import type { Log } from "../web/log.ts";
import { openPages, type Pages } from "../web/pages.ts";
import type { IdpConfig } from "./config.ts";
import type { Directory } from "./directory/directory.ts";
import { limits } from "./limits.ts";
import type { Ticket } from "./login/certificate.ts";
import { openThrottle, type Throttle } from "./login/throttle.ts";
import type { Logout, LogoutAnswer } from "./logout/logout.ts";
import { openParticipants, type Participants } from "./participants.ts";
import { openSecrets, type Secrets } from "./secrets.ts";
import { openSessions, type Sessions } from "./sessions.ts";
import { type Consents, openConsents } from "./sso/consents.ts";
import type { PendingLogin } from "./sso/pending-login.ts";
import { loadOfferedIdps, loadTrustedSps, type TrustedSps } from "./trust.ts";

export interface Surroundings {
  readonly store: Store;
  readonly log: Pick<Log, "info" | "warn" | "error">;
  readonly trace: Trace;
  openDirectory(config: IdpConfig["directory"]): Directory;
}

/** What outlasts a reload. */
export interface State {
  readonly secrets: Secrets;
  readonly sessions: Sessions;
  readonly participants: Participants;
  readonly throttle: Throttle;
  readonly pendingLogins: OverflowTable<PendingLogin>;
  readonly tickets: Table<Ticket>;
  readonly logouts: Table<Logout>;
  readonly logoutAnswers: Table<LogoutAnswer>;
  readonly seenLogoutRequests: Table<true>;
}

/** What a reload reads again. */
export interface Settings {
  readonly config: IdpConfig;
  readonly key: SigningKey;
  readonly metadata: string;
  readonly sps: TrustedSps;
  readonly offeredIdps: readonly IdpEntity[];
  readonly pages: Pages;
  readonly directory: Directory;
  readonly consents: Consents;
}

export type Idp = Surroundings & State & Settings;

export function openState(config: IdpConfig, store: Store): State {
  const secrets = openSecrets(readFileSync(config.secretFile));
  const participants = openParticipants(store);
  return {
    secrets,
    sessions: openSessions(store, config.session, participants),
    participants,
    throttle: openThrottle(store, secrets),
    pendingLogins: overflowTable(store, "pending-logins", limits.pendingLogins),
    tickets: store.table("tickets", limits.pendingLogins),
    logouts: store.table("logouts", limits.logouts),
    logoutAnswers: store.table("logout-answers", limits.participants),
    seenLogoutRequests: store.table("seen-logout-requests", limits.sessions),
  };
}

export function loadSettings(config: IdpConfig, { openDirectory }: Surroundings): Settings {
  const { entityId, baseUrl, scope, keys } = config;
  const certificates = keys.map(({ certFile }) => readFileSync(certFile, "utf8"));
  const read = {
    config,
    key: signingKey(readFileSync(keys[0]?.keyFile ?? "", "utf8"), certificates[0] ?? ""),
    metadata: idpMetadata({ entityId, baseUrl, scope, displayName: config.pages.name, certificates }),
    sps: loadTrustedSps(config),
    offeredIdps: loadOfferedIdps(config),
    pages: openPages(config.pages),
  };
  // Last, since nobody would close it if a file were then found faulty.
  const directory = openDirectory(config.directory);
  return { ...read, directory, consents: openConsents(directory) };
}
