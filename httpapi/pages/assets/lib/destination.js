// Decides where a visitor goes after signing in.
import { withQuery } from "./api.js";
import { passChallenge } from "./codes.js";
import { config } from "./config.js";
import { $$, leave } from "./dom.js";
import { keep, take } from "./kept.js";

const awaitingMail = "gatebook.return_to";

/** Returns the address in full if it lies on an allowed origin. Parsing it first leaves no room for tricks. */
function allowed(address) {
  if (!address) return "";
  try {
    const url = new URL(address, location.href);
    const harmless = !url.username && !url.password && config.origins.includes(`${url.protocol}//${url.host}`);
    return harmless && !["javascript:", "data:", "blob:"].includes(url.protocol) ? url.href : "";
  } catch {
    return "";
  }
}

export const returnTo = allowed(new URLSearchParams(location.search).get("return_to"));

/** Makes the links between the visitors' pages pass return_to on. */
export function passReturnToOn() {
  for (const link of $$("a[data-onward]")) link.href = withQuery(link.getAttribute("href"), { return_to: returnTo });
}

export const keepReturnTo = () => keep(awaitingMail, returnTo);
export const takeKeptReturnTo = () => take(awaitingMail) ?? "";

export const goOn = (address = returnTo) => leave(allowed(address) || "account");

/** Finishes a sign-in from any route's answer. */
export async function enter(answer, address) {
  await passChallenge(answer);
  return goOn(address);
}
