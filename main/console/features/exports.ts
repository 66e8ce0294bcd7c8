import { exportsApi } from '../../../shared/api/exports.ts';
import { EXPORT_FILE_TYPES } from '../../../shared/exchange.ts';
import { exportRecords } from '../../exchange/export.ts';
import type { ConsoleHost } from '../host.ts';

export function register(host: ConsoleHost): void {
  host.handleDownload(exportsApi.save, async (choices, { signer }) => {
    const { extension, mediaType } = EXPORT_FILE_TYPES[choices.format];
    const day = new Date(host.node.clock.now()).toISOString().slice(0, 10);
    const { chunks } = await exportRecords(host.node, choices, { signer });
    return { fileName: `people-${choices.audience}-${day}.${extension}`, contentType: mediaType, body: chunks };
  });
}
