import { messageOf } from '../../shared/failure.ts';
import { installedFeatures } from '../shell/feature.ts';
import type { Catalogue, Language } from './catalogue.ts';
import { failureMessages } from './failure-messages.ts';
import { formatMessage } from './translate.ts';

export interface FailureText {
  text: string;
  /** The engine's own words, in English, which name the exact cause and place. */
  detail?: string;
}

/** Takes a thrown error or a `FailureReport`. */
export function describeFailure(error: unknown, language: Language): FailureText {
  const { code = 'unexpected', message = messageOf(error) } = Object(error) as { code?: string; message?: string };
  if (language === 'en' && code !== 'unexpected') return { text: message };
  const catalogues: Catalogue[] = [...installedFeatures().flatMap(({ failures }) => failures ?? []), failureMessages];
  const pattern = catalogues.map((catalogue) => catalogue[language][code]).find(Boolean);
  return { text: formatMessage(pattern ?? failureMessages[language].refused, language), detail: message };
}
