/** `at`, `createdAt` and the like hold epoch milliseconds. */
const TIME_KEY = /^at$|At$/;

function spelt(key: string, value: unknown): [string, unknown] {
  const snakeCased = key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return [snakeCased, typeof value === 'number' && TIME_KEY.test(key) ? new Date(value) : value];
}

/** One spelling for every command: keys in snake case, as PFIF's are, and times in ISO 8601. */
export function toJson(result: unknown): string {
  const respell = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).map(([key, inner]) => spelt(key, inner)))
      : value;
  return JSON.stringify(result, respell, 2);
}
