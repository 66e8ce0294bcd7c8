import type { AuditEvent } from '../../shared/api/audit.ts';

const SOURCES: readonly AuditEvent['from'][] = ['log', 'local'];
const LARGEST = 999_999_999_999_999;

/** Sorts as text: by time, then source, then the source's own number. */
export function positionOf(from: AuditEvent['from'], at: number, seq: number): string {
  const padded = (value: number): string => String(Math.max(value, 0)).padStart(15, '0');
  return `${padded(at)}-${SOURCES.indexOf(from)}-${padded(seq)}`;
}

/** One source's rows come before the position if their time and number come before these. */
export function boundOf(from: AuditEvent['from'], position: string | undefined): { at: number; seq: number } {
  const [at = LARGEST, source = 0, seq = LARGEST] = position?.split('-').map(Number) ?? [];
  const own = SOURCES.indexOf(from);
  if (own === source) return { at, seq };
  return { at, seq: own < source ? LARGEST : 0 };
}
