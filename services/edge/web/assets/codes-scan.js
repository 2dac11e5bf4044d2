// Takes a QR code from a chosen, pasted or dropped picture, or from the camera.

import { announce, request } from "./page.js";

const form = document.getElementById("scan");
const drop = document.getElementById("drop");
const dialog = document.getElementById("camera");
const video = dialog.querySelector("video");
const problem = document.getElementById("camera-problem");
const FRAME_WIDTH = 1280;
const PAUSE_MS = 400;

function sendPicture(event, files) {
  const picture = [...files].find((file) => file.type.startsWith("image/"));
  if (!picture) return false;
  event.preventDefault();
  const chosen = new DataTransfer();
  chosen.items.add(picture);
  form.elements.qrcode.files = chosen.files;
  form.requestSubmit();
  return true;
}

form.elements.qrcode.addEventListener("change", ({ target }) => target.files.length > 0 && form.requestSubmit());
document.addEventListener("paste", (event) => sendPicture(event, event.clipboardData.files));

// The whole page takes a file, or one that misses the box would replace the page.
const holdsFiles = ({ dataTransfer, target }) => dataTransfer.types.includes("Files") && !target.matches?.("#icon");
document.addEventListener("dragover", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  drop.classList.add("over");
});
document.addEventListener("dragleave", () => drop.classList.remove("over"));
document.addEventListener("drop", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  drop.classList.remove("over");
  if (!sendPicture(event, event.dataTransfer.files)) announce("That is not a picture. For another app's export, use Import.");
});

// Where the browser cannot read a QR code itself, the server does.
async function readOnServer() {
  const scale = Math.min(1, FRAME_WIDTH / video.videoWidth);
  const canvas = Object.assign(document.createElement("canvas"), { width: video.videoWidth * scale, height: video.videoHeight * scale });
  canvas.getContext("2d").drawImage(video, 0, 0, canvas.width, canvas.height);
  const body = new FormData();
  body.set("qrcode", await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.85)));
  try {
    return (await request("POST", "/api/v1/qrcode/decode", body)).data;
  } catch (refusal) {
    if (refusal.status !== 400) throw refusal;
  }
}

async function frameReader() {
  if (!(await globalThis.BarcodeDetector?.getSupportedFormats())?.includes("qr_code")) return readOnServer;
  const detector = new globalThis.BarcodeDetector({ formats: ["qr_code"] });
  return async () => (await detector.detect(video))[0]?.rawValue;
}

async function scan(stream) {
  video.srcObject = stream;
  dialog.showModal();
  await video.play();
  const read = await frameReader();
  while (dialog.open && stream.active) {
    const text = await read();
    if (text && dialog.open) {
      form.elements.qrcode.value = "";
      form.elements.uri.value = text;
      return form.requestSubmit();
    }
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
}

function explain(error) {
  if (!navigator.mediaDevices) return "Browsers allow the camera only over HTTPS. Choose a picture instead.";
  if (error.name === "NotAllowedError") return "The camera is blocked for this site. Allow it in the browser, or choose a picture.";
  if (error.name === "NotFoundError") return "No camera was found. Choose a picture instead.";
  return `Scanning stopped. ${error.message}`;
}

const stopCamera = () => video.srcObject?.getTracks().forEach((track) => track.stop());
dialog.addEventListener("close", stopCamera);

document.getElementById("use-camera").addEventListener("click", async ({ currentTarget: button }) => {
  if (button.ariaBusy === "true") return;
  button.ariaBusy = "true";
  problem.hidden = true;
  try {
    await scan(await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment", width: { ideal: FRAME_WIDTH } } }));
  } catch (error) {
    problem.textContent = explain(error);
    problem.hidden = error.name === "AbortError"; // cancelled before the first frame
  }
  stopCamera();
  dialog.close();
  button.ariaBusy = null;
});
