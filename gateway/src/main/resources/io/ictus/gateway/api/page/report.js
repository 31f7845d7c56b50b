/**
 * Fetches the report that the address names, and becomes it. A link could not send the token, and
 * the ward page's content security policy would not allow the report's inline styles.
 * @import { Route } from "./types.js"
 */
import { api, getFile, signature } from "./api.js";
import { find, reason, save, write } from "./dom.js";
import { withToken } from "./token.js";

const { kind, id, channel, ...span } = Object.fromEntries(
  new URLSearchParams(location.hash.slice(1)),
);
try {
  if (!["stay", "bed", "session"].includes(kind)) throw new Error("the address names no report");
  const route = /** @type {Route} */ (`/${kind}s/{${kind}}/report`);
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const path = `../${api(route, { ...span, [kind]: id, zone, ...signature() })}`;
  const { blob, name } = await withToken(channel, () => getFile(path));
  const report = new DOMParser().parseFromString(await blob.text(), "text/html");
  const tools = find("#report-tools");
  find("#print").onclick = () => print();
  find("#save").onclick = () => save(blob, name ?? "report.html");
  tools.hidden = false;
  document.title = report.title;
  document.head.append(...report.head.querySelectorAll("style"));
  document.body.replaceWith(report.body);
  document.body.prepend(tools);
} catch (error) {
  write(find("#progress"), `The report could not be made: ${reason(error)}`);
}
