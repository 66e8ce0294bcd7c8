import { auditApi } from '../../../shared/api/audit.ts';
import { auditCsv, auditPage } from '../../audit/trail.ts';
import { recordAudit } from '../../registry/audit.ts';
import type { ConsoleHost } from '../host.ts';

export function register(host: ConsoleHost): void {
  const { registry } = host.node;
  host.handle(auditApi.page, (filter) => auditPage(registry, filter));
  host.handleDownload(auditApi.save, async (filter, { signer }) => {
    await recordAudit(registry, { actor: signer, action: 'audit-saved' });
    return { fileName: 'audit.csv', contentType: 'text/csv; charset=utf-8', body: auditCsv(registry, filter) };
  });
}
