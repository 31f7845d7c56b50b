/** Signing in, and uploading a recording. */
import { accepted, api, getAtOnce, request } from "./api.js";
import { ask, find, write } from "./dom.js";
import { inTurn } from "./queues.js";
import { link } from "./words.js";

export function askToken() {
  ask("#token-dialog", {}, async (fields) => {
    sessionStorage.setItem("token", String(fields.get("token")).replace(/[^!-~]/g, ""));
    await getAtOnce("/me");
    dispatchEvent(new Event("changed"));
  });
}

/** Shows who is signed in, and only the controls that their role may use. */
export async function identify() {
  const { name, role } = await getAtOnce("/me");
  const button = find("#identity");
  document.body.classList.toggle("may-review", role !== "viewer");
  find("#upload").hidden = role === "viewer";
  find("#models").toggleAttribute("disabled", role !== "admin");
  button.hidden = false;
  write(button, name ? `Sign out ${name}` : (localStorage.getItem("name") ?? "Set your name"));
  button.onclick = name ? signOut : askName;
}

export function startUpload() {
  find("#upload").onclick = () =>
    ask("#upload-dialog", {}, async (fields) => {
      const given = ["bed", "speed", "unit", "rate", "channelMap", "stream"]
        .map((name) => [name, String(fields.get(name))])
        .filter(([, value]) => value !== "");
      const path = api("/beds/{bed}/replays", Object.fromEntries(given));
      const replay = await inTurn("files", async () =>
        (await accepted(await request(path, { method: "POST", body: fields.get("file") }))).json(),
      );
      location.hash = link({ bed: replay.bed });
    });
}

function askName() {
  ask("#name-dialog", { who: localStorage.getItem("name") ?? "" }, async (fields) => {
    const name = String(fields.get("who")).trim();
    if (!name) throw new Error("a name cannot be blank");
    localStorage.setItem("name", name);
    await identify();
  });
}

function signOut() {
  sessionStorage.removeItem("token");
  location.reload();
}
