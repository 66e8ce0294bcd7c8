import { importsApi, type StagedFile } from '../../../shared/api/imports.ts';
import type { Job } from '../../../shared/api/jobs.ts';
import type { ImportReport } from '../../../shared/exchange.ts';
import type { ListChoices } from '../../../shared/lists.ts';
import { callApi, uploadFile } from '../../api/client.ts';
import { useWatched, type Watched, watched } from '../../api/watched.ts';

/** Where one member of staff stands with the files that they chose. Files are taken one at a time. */
export interface FlowState {
  waiting: File[];
  upload?: { name: string; fraction: number; abort: AbortController };
  error?: unknown;
  file?: StagedFile;
  choices: ListChoices;
  job?: Job<ImportReport>;
}

export class ImportFlow {
  readonly state: Watched<FlowState> = watched<FlowState>({ waiting: [], choices: {} });

  /** Leaves the current file and takes up the first of `files`, if there is one. */
  async open([next, ...waiting]: File[]): Promise<void> {
    const { file: left, upload } = this.state.get();
    upload?.abort.abort();
    // The engine drops a copy that is not used, so a failure here costs nothing.
    if (left) void callApi(importsApi.discard, { fileId: left.fileId }).catch(() => {});
    this.state.set({ waiting, choices: {} });
    if (!next) return;
    const abort = new AbortController();
    const show = (fraction: number): void => this.#change({ upload: { name: next.name, fraction, abort } });
    show(0);
    try {
      const options = {
        signal: abort.signal,
        onProgress: (sent: number, total: number) => show(total && sent / total),
      };
      this.#change({
        file: await uploadFile(importsApi.stage, { name: next.name.slice(-300) }, next, options),
        upload: undefined,
      });
    } catch (error) {
      if (!abort.signal.aborted) this.#change({ error, upload: undefined });
    }
  }

  openNext(): void {
    void this.open(this.state.get().waiting);
  }

  choose(changes: ListChoices): void {
    this.#change({ choices: { ...this.state.get().choices, ...changes } });
  }

  follow(job: Job<ImportReport>): void {
    this.#change({ job });
  }

  #change(changes: Partial<FlowState>): void {
    this.state.set({ ...this.state.get(), ...changes });
  }
}

// Kept outside the screen, so that someone can look a person up and come back to their import.
const flows = new Map<string, ImportFlow>();

export function useImportFlow(fingerprint: string): [ImportFlow, FlowState] {
  const flow = flows.get(fingerprint) ?? new ImportFlow();
  flows.set(fingerprint, flow);
  return [flow, useWatched(flow.state)];
}
