/**
 * Walks a table by key, so that memory stays flat and no cursor stays open. `readAfter` gives the next rows in the
 * order of `key`; an empty page ends the walk.
 */
export async function* pagesBy<Key extends string, Value, Row extends Record<Key, Value>>(
  key: Key,
  start: Value,
  readAfter: (after: Value) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  for (let after = start; ; ) {
    const rows = await readAfter(after);
    const last = rows.at(-1);
    if (!last) return;
    after = last[key];
    yield rows;
  }
}
