import { expect, test } from 'vitest';
import { toJson } from '../../main/cli/json.ts';

test('--json spells every key in snake case and every time in ISO 8601, and leaves values alone', () => {
  const result = [
    { handedOver: { turnedAway: 2 }, createdAt: 0, revokedAt: null, at: 1000, full_name: 'McKay', format: 5 },
  ];
  expect(JSON.parse(toJson(result))).toEqual([
    {
      handed_over: { turned_away: 2 },
      created_at: '1970-01-01T00:00:00.000Z',
      revoked_at: null,
      at: '1970-01-01T00:00:01.000Z',
      full_name: 'McKay',
      format: 5,
    },
  ]);
});
