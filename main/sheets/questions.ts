import { quote } from '../../pfif/clean.ts';
import { Failure } from '../../shared/failure.ts';
import type { ListQuestion } from '../../shared/lists.ts';
import { placeOf } from './grid/grid.ts';

const QUESTIONS_TOLD = 5;

/** Stops an import on what the file does not settle, naming the flags that do. */
export function refuseOpenQuestions(questions: readonly ListQuestion[]): void {
  if (questions.length === 0) return;
  throw new Failure('ambiguous-list', [...new Set(questions.map(wordQuestion))].slice(0, QUESTIONS_TOLD).join(' '));
}

function wordQuestion(question: ListQuestion): string {
  switch (question.kind) {
    case 'encoding': {
      const readings = question.readings.map(({ encoding, sample }) => `--encoding ${encoding} for ${quote(sample)}`);
      return `The file does not name its encoding, and more than one fits. Choose ${readings.join(', or ')}.`;
    }
    case 'header':
      return `It is not clear whether ${placeOf(question.sheet, question.row)} (${quote(question.sample)}) names the columns or a person. Choose --header-row ${question.row}, or --header-row 0 for a person.`;
    case 'date-order':
      return `The date ${quote(question.value)} in ${question.where} is ambiguous, and nothing under ${quote(question.column)} settles whether day or month comes first. Choose --date-order dmy for ${question.dmy}, or --date-order mdy for ${question.mdy}.`;
    case 'letter-m':
      return `"M" in ${question.where} is ambiguous: under ${quote(question.column)} it could be "masculino" or "mujer". Choose --letter-m male or --letter-m female.`;
  }
}
