import type { AuditTopic } from '../../shared/api/audit.ts';
import type { Kind } from '../registry/entry-kinds.ts';

/** The kinds of entry, with their undoings, and the local actions that each topic shows. */
export const TOPICS: Record<AuditTopic, { kinds: readonly Kind[]; actions: readonly string[] }> = {
  records: { kinds: ['person', 'note', 'vouch', 'extend', 'delete', 'retract', 'photo', 'settle'], actions: [] },
  merges: { kinds: ['same', 'different'], actions: [] },
  protection: { kinds: ['restrict', 'takedown', 'flag', 'release', 'request', 'block'], actions: [] },
  'restricted-views': { kinds: [], actions: ['opened-restricted'] },
  exchange: {
    kinds: ['withdraw'],
    actions: [
      'imported',
      'exported',
      'printed',
      'courier-written',
      'courier-read',
      'backup-saved',
      'restored',
      'second-copy-started',
      'second-copy-stopped',
      'audit-saved',
      'quarantine-accepted',
      'quarantine-discarded',
      'partner-saved',
      'partner-removed',
    ],
  },
  certificates: {
    kinds: ['certificate', 'revocation', 'adopt'],
    actions: ['centre-trusted', 'centre-distrusted', 'joined', 'api-key-created', 'api-key-revoked', 'key-file-loaded'],
  },
  'sign-ins': {
    kinds: [],
    actions: ['signed-in', 'sign-in-failed', 'recovery-failed', 'recovered', 'passphrase-changed', 'key-file-loaded'],
  },
  'failed-sign-ins': { kinds: [], actions: ['sign-in-failed', 'recovery-failed'] },
};
