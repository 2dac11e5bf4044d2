// Adds a passkey in the settings, and signs in with one.

import { base, request } from "./page.js";

const toBytes = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
const toText = (buffer) => btoa(String.fromCharCode(...new Uint8Array(buffer))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
const withBytes = (entry) => ({ ...entry, id: toBytes(entry.id) });

// Written out by hand, because password managers return credentials without toJSON.
function answerOf(credential, parts) {
  const response = { transports: credential.response.getTransports?.() };
  for (const part of ["clientDataJSON", ...parts]) {
    if (credential.response[part]) response[part] = toText(credential.response[part]);
  }
  return { id: credential.id, rawId: toText(credential.rawId), type: credential.type, response };
}

async function add(name) {
  const options = await request("POST", "/webauthn/register/options", {});
  const credential = await navigator.credentials.create({
    publicKey: { ...options, challenge: toBytes(options.challenge), user: withBytes(options.user), excludeCredentials: options.excludeCredentials?.map(withBytes) },
  });
  await request("POST", "/webauthn/register", { ...answerOf(credential, ["attestationObject"]), name });
  location.assign(`${base}/settings/passkeys`);
}

async function signIn(email, next) {
  const options = await request("POST", "/webauthn/login/options", { email });
  const credential = await navigator.credentials.get({
    publicKey: { ...options, challenge: toBytes(options.challenge), allowCredentials: options.allowCredentials?.map(withBytes) },
  });
  await request("POST", "/webauthn/login", { ...answerOf(credential, ["authenticatorData", "signature", "userHandle"]), email });
  // The server decides whether `next` may be followed.
  location.assign(`${base}/login?${new URLSearchParams({ next })}`);
}

const explanations = {
  NotAllowedError: "No passkey was used: the request was cancelled, or took too long.",
  InvalidStateError: "This device already has a passkey for your account.",
  SecurityError: "Passkeys do not work at this address. Open the one in the server's APP_URL.",
};

async function attempt(ceremony) {
  const problem = document.getElementById("passkey-problem");
  problem.hidden = true;
  try {
    if (!window.PublicKeyCredential) throw new Error("This browser offers no passkeys here. They need HTTPS, or localhost.");
    await ceremony();
  } catch (error) {
    const unknown = error.status === 401 && "That passkey does not belong to an account here, or not to that email.";
    problem.querySelector("p").textContent = explanations[error.name] ?? (unknown || error.message);
    problem.hidden = false;
  }
}

document.getElementById("add-passkey")?.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(() => add(event.target.elements.name.value));
});

document.getElementById("use-passkey")?.addEventListener("click", ({ currentTarget: { form } }) => {
  attempt(() => signIn(form.elements.email.value.trim(), form.elements.next.value));
});
