function pairsWithin(labels: Iterable<string | undefined>) {
  const counts = new Map<string | undefined, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  return [...counts.values()].reduce((sum, count) => sum + (count * (count - 1)) / 2, 0);
}

/** Precision, recall and F1 over pairs: every two records in a group count as called one person. */
export function pairAccuracy(groups: string[][], truth: Map<string, string>) {
  const predicted = groups.reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0);
  const correct = groups.reduce((sum, ids) => sum + pairsWithin(ids.map((id) => truth.get(id))), 0);
  const precision = predicted === 0 ? 1 : correct / predicted;
  const recall = correct / pairsWithin(truth.values());
  return { precision, recall, f1: (2 * precision * recall) / (precision + recall) };
}

/** The share of true pairs that would end up together if staff accepted every proposal that is right. */
export function reachableRecall(groups: string[][], truth: Map<string, string>) {
  const parents = new Map<string, string>();
  const rootOf = (id: string): string => (parents.has(id) ? rootOf(parents.get(id) as string) : id);
  for (const ids of groups) {
    for (const a of ids) {
      for (const b of ids)
        if (truth.get(a) === truth.get(b) && rootOf(a) !== rootOf(b)) parents.set(rootOf(a), rootOf(b));
    }
  }
  return pairsWithin([...truth.keys()].map(rootOf)) / pairsWithin(truth.values());
}
