import { divisionsOf } from '../names/name-parts.ts';
import { JOINED } from '../names/name-similarity.ts';
import type { PersonTable } from './person-table.ts';
import type { Matches, WordKind, WordMatcher } from './word-matcher.ts';

/** Words of a query past this many are ignored. */
const MAX_QUERY_WORDS = 8;
const MOST_JOINED_WORDS = 3;
const SHORTEST_PIECE = 2;
const SHORTEST_MISSPELT_PIECE = 4;
const MOST_PIECES = 4;
/** A word with a match this close is not taken for two misspelt ones. */
const UNDERSTOOD = 0.8;
const MOST_SPLITS = 2;
const MOST_READINGS = 10;
const CJK = /^[\p{sc=Han}\p{sc=Hangul}]/u;

export interface Term {
  matches: Matches;
  /** The terms of a reading weigh 1 together. */
  weight: number;
  /** The id of the word that is this term's first letter alone: "M. Garcia". */
  initial: number | undefined;
}

/** One way to divide a query into words. */
export interface Reading {
  terms: Term[];
  /** Under 1 where spaces had to be added or removed. */
  faith: number;
}

interface Piece {
  text: string;
  kind: WordKind;
  matches?: Matches;
}

type MatchesOf = (piece: Piece) => Matches;

function holdersOf(table: PersonTable, text: string): number {
  return table.holders[table.vocabulary.table.find(text) ?? -1]?.length ?? 0;
}

/** "mariagarcialopez" as known words, the commonest that fit; nothing if there are none. */
function knownPieces(table: PersonTable, text: string, mostPieces: number): string[][] {
  const splits: string[][] = [];
  for (let at = SHORTEST_PIECE; at <= text.length - SHORTEST_PIECE; at++) {
    const [head, tail] = [text.slice(0, at), text.slice(at)];
    if (holdersOf(table, head) === 0) continue;
    if (holdersOf(table, tail) > 0) splits.push([head, tail]);
    else if (mostPieces > 2) splits.push(...knownPieces(table, tail, mostPieces - 1).map((rest) => [head, ...rest]));
  }
  const rarest = (pieces: string[]): number => Math.min(...pieces.map((piece) => holdersOf(table, piece)));
  return splits.sort((a, b) => a.length - b.length || rarest(b) - rarest(a)).slice(0, MOST_SPLITS);
}

/** Splits that leave one known word, the longest there is, at either end. The rest may be misspelt. */
function halfKnownPieces(table: PersonTable, text: string): string[][] {
  const cuts: string[][] = [];
  for (let at = SHORTEST_MISSPELT_PIECE; at <= text.length - SHORTEST_MISSPELT_PIECE; at++)
    cuts.push([text.slice(0, at), text.slice(at)]);
  const isKnown = (piece: string | undefined): boolean => holdersOf(table, piece as string) > 0;
  return [cuts.findLast(([head]) => isKnown(head)), cuts.find(([, tail]) => isKnown(tail))].filter(
    (pieces) => pieces !== undefined,
  );
}

function splitsOf(table: PersonTable, text: string, matches: Matches): string[][] {
  const known = knownPieces(table, text, MOST_PIECES);
  const isUnderstood = (matches.values().next().value ?? 0) >= UNDERSTOOD;
  return known.length > 0 || isUnderstood ? known : halfKnownPieces(table, text);
}

function respacings(table: PersonTable, typed: Piece[], matchesOf: MatchesOf): Piece[][] {
  const guessed = (text: string): Piece => ({ text, kind: 'guessed' });
  return typed.flatMap((word, at) => {
    const others = splitsOf(table, word.text, matchesOf(word)).map((pieces) =>
      typed.toSpliced(at, 1, ...pieces.map(guessed)),
    );
    for (let count = 2; count <= MOST_JOINED_WORDS && at + count <= typed.length; count++) {
      const run = typed.slice(at, at + count).map((piece) => piece.text);
      others.push(typed.toSpliced(at, count, guessed(run.join(''))));
    }
    return others;
  });
}

/** A rare word says more than a common one. Near spellings count as the word, so a typo does not make it rare. */
function rarityOf(table: PersonTable, matches: Matches): number {
  let holders = 1;
  let best = 0;
  for (const [id, similarity] of matches) {
    best ||= similarity;
    if (similarity < best - 0.1) break;
    holders += table.holders[id]?.length ?? 0;
  }
  return 4 + Math.log(1 + table.count / holders);
}

function readingOf(table: PersonTable, pieces: Piece[], matchesOf: MatchesOf, faith: number): Reading {
  const terms = pieces.map((piece) => {
    const matches = matchesOf(piece);
    const mayBeAbbreviated = pieces.length > 1 && !CJK.test(piece.text);
    const initial = mayBeAbbreviated ? table.vocabulary.table.find(piece.text.charAt(0)) : undefined;
    return { matches, initial, weight: rarityOf(table, matches) };
  });
  const total = terms.reduce((sum, term) => sum + term.weight, 0);
  for (const term of terms) term.weight /= total;
  return { terms, faith };
}

/**
 * The readings of a query, as typed first; the others are worked out only if asked for. With `asYouType`, its last word
 * may be unfinished.
 */
export function* readQuery(
  table: PersonTable,
  matcher: WordMatcher,
  query: string,
  asYouType: boolean,
): Generator<Reading> {
  const [written = [], ...divided] = divisionsOf(query).map((words) => {
    const kept = words.slice(0, MAX_QUERY_WORDS);
    return kept.map((text, at): Piece => {
      const isInitial = kept.length > 1 && text.length === 1 && !CJK.test(text);
      return { text, kind: isInitial || (asYouType && at === kept.length - 1) ? 'unfinished' : 'whole' };
    });
  });
  if (written.length === 0) return;
  const matchesOf: MatchesOf = (piece) => (piece.matches ??= matcher.matchesOf(piece.text, piece.kind));
  yield readingOf(table, written, matchesOf, 1);

  const respaced = respacings(table, written, matchesOf).filter((pieces) =>
    pieces.every((piece) => piece.kind !== 'guessed' || matchesOf(piece).size > 0),
  );
  for (const pieces of [...divided, ...respaced].slice(0, MOST_READINGS - 1))
    yield readingOf(table, pieces, matchesOf, JOINED);
}
