import { button } from "../lib/actions.js";
import { downloadCSV } from "../lib/download-csv.js";
import { me } from "../lib/member.js";
import { iMay } from "../lib/roles.js";
import { memberPage } from "../lib/shell.js";
import { t } from "../lib/text.js";
import { heading, muted } from "../lib/views.js";
import holders from "../sections/holders.js";
import signOffs from "../sections/sign-offs.js";

export default () => memberPage(() => {
  const org = { Org: me.org.name };
  if (!iMay("audit:read")) return [heading("review"), muted(t("review.forbidden", org))];
  const csv = button("history.csv", () => downloadCSV("access-review", "access-review"));
  return [heading("review", csv), muted(t("review.text", org)), ...holders(), signOffs()];
});
