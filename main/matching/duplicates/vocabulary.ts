import { hashText, letterBits } from './bits.ts';

/** One distinct value of a field, shared by every record that has it. */
export class Term {
  static #lastId = 0;
  readonly id = ++Term.#lastId;
  readonly text: string;
  readonly hash: number;
  readonly letters: number;
  readonly isLatin: boolean;
  /** Records that have this value. */
  count = 0;

  constructor(text: string) {
    this.text = text;
    this.hash = hashText(text);
    this.letters = letterBits(text);
    this.isLatin = !/[^\0-\u024f]/.test(text);
  }
}

/** What chance agreement is taken to be before the data can say: as if `weight` records had shown `chance`. */
export interface ChancePrior {
  chance: number;
  weight: number;
}

/** Counts the values of one field, so that agreeing on a rare value can count for more than on a common one. */
export class Vocabulary<Value extends Term = Term> {
  readonly #terms = new Map<string, Value>();
  readonly #kind: new (
    text: string,
  ) => Value;
  readonly #prior: ChancePrior;
  #records = 0;

  constructor(kind: new (text: string) => Value, prior: ChancePrior) {
    this.#kind = kind;
    this.#prior = prior;
  }

  get size(): number {
    return this.#terms.size;
  }

  /** Counts one more record, with these values. */
  add(texts: readonly string[]): Value[] {
    if (texts.length > 0) this.#records++;
    return texts.map((text) => {
      let term = this.#terms.get(text);
      if (term === undefined) {
        term = new this.#kind(text);
        this.#terms.set(text, term);
      }
      term.count++;
      return term;
    });
  }

  remove(terms: readonly Value[]): void {
    if (terms.length > 0) this.#records--;
    for (const term of terms) if (--term.count === 0) this.#terms.delete(term.text);
  }

  /** The chance that a stranger has a value which `others` further records have. */
  chance(others: number): number {
    const { chance, weight } = this.#prior;
    return (Math.max(0, others) + chance * weight) / (this.#records + weight);
  }

  /** The share of records that `others` records make up, with no prior: zero for a value nobody else has. */
  share(others: number): number {
    return Math.max(0, others) / (this.#records + this.#prior.weight);
  }
}
