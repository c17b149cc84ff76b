// Telling built-in classes apart, also those of another realm, such as a frame or a test runner.

/** `Object` for plain objects and instances of one's own classes, else `Array`, `Map` and so on. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isA(value: unknown, type: new (...parameters: never[]) => object): boolean {
  return value instanceof type || classOf(value) === type.name;
}
