import { bindings } from "./names.ts";
import type { Endpoint } from "./read-metadata.ts";

/** Redirect if the peer has it, since that needs neither a script nor a click. */
export function chooseEndpoint(endpoints: readonly Endpoint[]): Endpoint | undefined {
  const by = (binding: string): Endpoint | undefined => endpoints.find((each) => each.binding === binding);
  return by(bindings.redirect) ?? by(bindings.post);
}
