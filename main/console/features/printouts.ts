import { printoutsApi } from '../../../shared/api/printouts.ts';
import type { Case } from '../../../shared/case.ts';
import { EXPORT_FILE_TYPES } from '../../../shared/exchange.ts';
import { Failure } from '../../../shared/failure.ts';
import { type Audience, hasRole } from '../../../shared/roles.ts';
import { searchPeople } from '../../matching/search/search.ts';
import { recordAudit } from '../../registry/audit.ts';
import { loadCases, streamCases } from '../../registry/cases.ts';
import { noticeboardOf } from '../../sheets/print/noticeboard.ts';
import { posterOf } from '../../sheets/print/summary.ts';
import { writeWorkbook } from '../../sheets/xlsx/write-workbook.ts';
import type { ConsoleHost } from '../host.ts';

const SUGGESTIONS = 8;

export function register(host: ConsoleHost): void {
  const { registry } = host.node;

  /** Each person once, though several of their ids are given. */
  async function chosenCases(ids: string[], audience: Audience): Promise<Case[]> {
    const cases = await loadCases(registry, ids, audience);
    return [...new Map(cases.values().map((found) => [found.id, found])).values()];
  }

  host.handle(printoutsApi.noticeboard, async ({ view, filter, ids, only }, { signer }) => {
    if (view === 'staff' && !hasRole(signer.role, 'caseworker')) {
      throw new Failure('role-too-low', 'Only a caseworker or a coordinator may print the staff view.');
    }
    return noticeboardOf(ids ? [await chosenCases(ids, view)] : streamCases(registry, view, filter), only);
  });

  host.handle(printoutsApi.posters, async ({ ids }) => (await chosenCases(ids, 'public')).map(posterOf));

  host.handle(printoutsApi.findForPoster, async ({ query }) => {
    const { hits } = await searchPeople(registry, { query, audience: 'public', limit: SUGGESTIONS });
    return hits.map(({ found }) => posterOf(found));
  });

  host.handleDownload(printoutsApi.blankWorkbook, ({ columns }) => ({
    fileName: 'registration-sheet.xlsx',
    contentType: EXPORT_FILE_TYPES.xlsx.mediaType,
    body: writeWorkbook(columns, []),
  }));

  host.handle(printoutsApi.printed, async ({ kind, view, people }, { signer }) => {
    await recordAudit(registry, {
      actor: signer,
      action: 'printed',
      detail: `${kind}, ${view} view, ${people} people`,
    });
  });
}
