import { on } from "../lib/api.js";
import { askForConsent, showDead } from "../lib/consent.js";
import { query } from "../lib/url.js";

export default function () {
  const { ticket } = query();
  return ticket ? askForConsent({ ticket }).catch(on(["INVALID_AUTHORIZATION", "VALIDATION_ERROR"], showDead)) : showDead();
}
