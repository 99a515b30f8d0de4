import { iMay } from "../lib/roles.js";
import { memberPage } from "../lib/shell.js";
import { t } from "../lib/text.js";
import { heading, muted } from "../lib/views.js";
import webhooks from "../sections/webhooks.js";

export default () => memberPage(() => [heading("webhooks"), iMay("admin") ? webhooks() : muted(t("webhooks.forbidden"))]);
