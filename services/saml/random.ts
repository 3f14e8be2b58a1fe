import { randomFillSync } from "node:crypto";

const pool = Buffer.alloc(4096);
let used = pool.length;

/** As `crypto.randomBytes`, whose cost is per call: like `crypto.randomUUID`, this asks the system for many at once. */
export function randomBytes(count: number): Buffer {
  if (count > pool.length) return randomFillSync(Buffer.alloc(count));
  if (used + count > pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  const bytes = Buffer.copyBytesFrom(pool, used, count);
  pool.fill(0, used, used + count);
  used += count;
  return bytes;
}
