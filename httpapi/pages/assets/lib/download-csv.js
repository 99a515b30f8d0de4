// Saves one of the organisation's lists for a spreadsheet.
import { withQuery } from "./api.js";
import { download } from "./download.js";
import { callForFile, me } from "./member.js";

/** @type {(name: string, path: string, query?: import("./api.js").Query) => Promise<void>} */
export async function downloadCSV(name, path, query = {}) {
  const file = await callForFile("GET", withQuery(path, { ...query, format: "csv" }));
  download(`${me.org.slug}-${name}.csv`, new Blob(["\ufeff", file], { type: file.type })); // Excel reads UTF-8 only after this mark.
}
