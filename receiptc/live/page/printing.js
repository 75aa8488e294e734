// The print button, and the choice of the device that it prints on.

import { baseName, byId, notify, notifyError } from "./dom.js";
import { call } from "./server.js";

const KEY = "device";
let offered = [];

const chosen = () => offered[byId("device").selectedIndex];

function paint() {
  const destination = chosen();
  if (!destination) return;
  byId("send").textContent = offered.length > 1 ? "Print" : `Print on ${destination.label}`;
  byId("send").title = `${destination.printer} at ${destination.url}`;
}

// A double click prints once, however quick the printer is.
async function send(event, texts) {
  if (event.detail > 1) return;
  const { device, label } = chosen();
  byId("send").disabled = true;
  notify(`Sending to ${label}…`);
  try {
    const { message, warnings } = await call("send", { texts: texts(), device });
    const doubts = warnings.length ? `. Warning: ${warnings.join("; ")}` : "";
    notify(`${label}: ${message}${doubts}`, { kind: doubts && "doubtful" });
  } catch (error) {
    notifyError(error);
  }
  byId("send").disabled = false;
}

// `texts` gives the texts of all editors.
export function startPrinting(texts) {
  byId("send").onclick = (event) => send(event, texts);
  byId("device").onchange = () => {
    sessionStorage.setItem(KEY, chosen().device);
    paint();
  };
}

// Without a destination, the button says how to name one.
export function showDestinations(destinations) {
  const { error } = destinations;
  const place = error && [baseName(error.file ?? ""), error.line].filter(Boolean).join(":");
  byId("device-error").textContent = error ? [`${place}: ${error.message}`, error.hint].filter(Boolean).join("; ") : "";
  byId("set-up").hidden = destinations.offered.length > 0 && !error;
  byId("send").hidden = !destinations.offered.length;
  byId("device").hidden = destinations.offered.length < 2;
  if (JSON.stringify(destinations.offered) === JSON.stringify(offered)) return;
  offered = destinations.offered;
  const last = sessionStorage.getItem(KEY);
  byId("device").replaceChildren(...offered.map(({ device, label }) => new Option(label, device, false, device === last)));
  if (offered.length && !error) byId("devices-help").togglePopover(false);
  paint();
}
