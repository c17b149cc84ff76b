import { readRecords } from "bdsp";

import {
  type Draft,
  type Note,
  decodeNote,
  decodeReply,
  encodeDraft,
} from "./board.js";

const form = document.querySelector("form") as HTMLFormElement;
const list = document.querySelector("ol") as HTMLElement;
const status = document.querySelector("[role=status]") as HTMLElement;

async function post(draft: Draft): Promise<void> {
  const response = await fetch("notes", {
    method: "POST",
    headers: { "content-type": "application/x-bdsp" },
    body: encodeDraft(draft),
  });
  if (response.headers.get("content-type") !== "application/x-bdsp") {
    throw new Error(`the server answered ${response.status}`);
  }
  const reply = decodeReply(new Uint8Array(await response.arrayBuffer()));
  switch (reply.status) {
    case "Posted":
      status.textContent = `Posted as number ${reply.id}.`;
      form.reset();
      break;
    case "Refused":
      status.textContent = `Refused: ${reply.reason}`;
      break;
  }
}

async function follow(): Promise<void> {
  const { body } = await fetch("notes");
  if (body) for await (const note of readRecords(body, decodeNote)) show(note);
  status.textContent = "The server has stopped.";
}

function show({ at, draft }: Note): void {
  const time = document.createElement("time");
  time.dateTime = at.toISOString();
  time.textContent = at.toLocaleTimeString();
  // As text, never as HTML: anyone may have written it.
  const text = document.createElement(draft.urgent ? "strong" : "span");
  text.textContent = draft.text;
  list.appendChild(document.createElement("li")).append(time, " ", text);
}

function report(error: unknown): void {
  status.textContent = String(error);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const data = new FormData(form);
  post({ text: data.get("text") as string, urgent: data.has("urgent") }).catch(
    report,
  );
});

follow().catch(report);
