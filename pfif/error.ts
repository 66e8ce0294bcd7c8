export type PfifErrorCode = 'malformed-xml' | 'not-pfif' | 'unsafe-xml' | 'too-large' | 'unknown-encoding';

/** Why a document cannot be read on. The records before that place have already been handed over. */
export class PfifError extends Error {
  readonly code: PfifErrorCode;

  constructor(code: PfifErrorCode, message: string) {
    super(message);
    this.name = 'PfifError';
    this.code = code;
  }
}
