import { z } from 'zod';
import { fingerprintSchema } from './accounts.ts';
import { call, defineApi, download } from './contract.ts';

export const AUDIT_TOPICS = [
  'records',
  'merges',
  'protection',
  'restricted-views',
  'exchange',
  'certificates',
  'sign-ins',
  'failed-sign-ins',
] as const;
export type AuditTopic = (typeof AUDIT_TOPICS)[number];

export interface AuditEvent {
  /** Unique, and sorts as the events do. Pass the last one as `before` for the next page. */
  position: string;
  at: number;
  /** `log`: signed, and the same on every node. `local`: noted by this node alone. */
  from: 'log' | 'local';
  actor: string;
  /** For staff of another centre. */
  centre?: string;
  /** An entry's kind, perhaps after `undo-` or `received-`; or a local action. */
  action: string;
  count: number;
  /** For several entries, the first one's. `personId` is set while the record can be opened. */
  subject?: { id: string; name?: string; personId?: string };
  detail?: string;
  /** The key was revoked and this work was not kept. */
  distrusted?: boolean;
}

const auditFilterSchema = z.object({
  topic: z.enum(AUDIT_TOPICS).optional(),
  actor: fingerprintSchema.optional(),
  before: z
    .string()
    .regex(/^\d{15}-[01]-\d{15}$/)
    .optional(),
});
export type AuditFilter = z.infer<typeof auditFilterSchema>;

export const auditApi = defineApi('audit', {
  page: call('coordinator', auditFilterSchema).returns<{ events: AuditEvent[]; next?: string }>(),
  save: download('coordinator', auditFilterSchema),
});
