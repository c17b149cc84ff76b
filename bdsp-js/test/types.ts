// What the compiler makes of generated types. It is only compiled.

import { type Event, type File, type Shape, decodeFile, encodeFile } from "./everything.js";

export function area(shape: Shape): number {
  switch (shape.type) {
    case "Dot":
    case "Unknown":
      return 0;
    case "Circle":
      return shape.radius;
    case "Stored":
      return shape.value.title.length;
  }
}

export function width(event: Event): number | undefined {
  return event.type === "Resized" ? event.value[0] : undefined;
}

export const file: File = { id: 1n, title: "", tags: new Map(), createdAt: new Date() };
export const sent: RequestInit = { body: encodeFile(file) };
export const id: bigint = decodeFile(encodeFile(file)).id;

// @ts-expect-error A `u64` is a `bigint`.
export const rounded: File = { ...file, id: 1 };
// @ts-expect-error No variant has this name.
export const star: Shape = { type: "Star" };
