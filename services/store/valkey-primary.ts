import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "iovalkey";
import type { ValkeyConfig } from "./config.ts";
import { StoreFull, StoreUnavailable } from "./store.ts";
import { type Address, openLinks } from "./valkey-links.ts";

/** How long a Sentinel's answer is believed. Replacing a primary takes several times longer. */
const leaseMs = 250;
const pollMs = 100;
/** A request waits out a failover. While others have just waited in vain, it is refused sooner. */
const patienceMs = { usual: 4500, afterFailure: 500 };
/** How long a failure counts. After a longer pause the store may be back, and new connections take time. */
const failureMs = 2000;

export interface Primary {
  /** Runs `work` on the primary, again and again until it succeeds, so it must be safe to repeat. */
  run<Result>(work: (link: Redis) => Promise<Result>): Promise<Result>;
  close(): void;
}

/**
 * Follows the server that a majority of the Sentinels name. iovalkey's own Sentinel support asks them one after
 * another, so a silent one costs a time-out, and it stays with a replaced primary for as long as the connection lasts.
 */
export function followPrimary(config: ValkeyConfig): Primary {
  const links = openLinks(config);
  const votes = new Map<Address, Address & { at: number }>();
  const asking = new Set<Address>();
  const sleepers = new Set<() => void>();
  let current: Address | undefined;
  let trouble = "they do not answer";
  let failingUntil = 0;
  let running = 0;
  let poller: NodeJS.Timeout | undefined;

  function elected(): Address | undefined {
    const fresh = [...votes.values()].filter(({ at }) => performance.now() - at < leaseMs);
    const majority = config.sentinels.length / 2;
    const winner = fresh.find(({ host }) => fresh.filter((vote) => vote.host === host).length > majority);
    if (!winner) return undefined;
    if (current && current.host !== winner.host) links.drop(current);
    current = { host: winner.host, port: winner.port };
    return current;
  }

  async function ask(sentinel: Address): Promise<void> {
    if (asking.has(sentinel)) return;
    asking.add(sentinel);
    try {
      const [host, port] = (await links.use(sentinel, (link) =>
        link.call("SENTINEL", "GET-PRIMARY-ADDR-BY-NAME", config.group),
      )) as [string, string];
      votes.set(sentinel, { host, port: Number(port), at: performance.now() });
      if (elected()) wake();
    } catch (error) {
      trouble = `${sentinel.host}: ${(error as Error).message}`;
    } finally {
      asking.delete(sentinel);
    }
  }

  function wake(): void {
    for (const sleeper of sleepers) sleeper();
    sleepers.clear();
  }

  /** Only while requests are under way, so that an idle node costs nothing. */
  function poll(): void {
    wake();
    poller = running > 0 ? setTimeout(poll, pollMs) : undefined;
    if (running > 0) for (const sentinel of config.sentinels) void ask(sentinel);
  }

  async function attempt<Result>(work: (link: Redis) => Promise<Result>): Promise<Result> {
    if (!elected()) await new Promise<void>((resolve) => sleepers.add(resolve));
    const primary = elected();
    if (!primary) throw new Error(`the Sentinels agree on no primary (${trouble})`);
    return links.use(primary, work);
  }

  return {
    async run<Result>(work: (link: Redis) => Promise<Result>): Promise<Result> {
      const started = performance.now();
      const deadline = started + (started < failingUntil ? patienceMs.afterFailure : patienceMs.usual);
      running++;
      if (!poller) poll();
      try {
        for (;;) {
          try {
            const result = await attempt(work);
            failingUntil = 0;
            return result;
          } catch (cause) {
            const { message } = cause as Error;
            if (message.startsWith("OOM")) throw new StoreFull("Valkey's memory");
            if (performance.now() >= deadline) {
              failingUntil = performance.now() + failureMs;
              throw new StoreUnavailable(`The store does not work: ${message}`, { cause });
            }
            await sleep(pollMs / 2);
          }
        }
      } finally {
        running--;
      }
    },
    close(): void {
      clearTimeout(poller);
      links.close();
    },
  };
}
