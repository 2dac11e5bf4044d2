// Suggests time zones, the device's own first.

const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
const list = Object.assign(document.createElement("datalist"), { id: "zones" });
for (const zone of new Set([own, "UTC", ...Intl.supportedValuesOf("timeZone")])) {
  list.append(new Option(zone === own ? "This device" : "", zone));
}

const field = document.getElementById("timezone");
field.after(list);
field.setAttribute("list", list.id);
