import { alertsRaised, enquiriesApi, enquiriesChanged, restrictedAlertsRaised } from '../../../shared/api/search.ts';
import { audienceOf } from '../../../shared/roles.ts';
import { countAlerts, listAlerts, setHandled } from '../../matching/enquiries/alerts.ts';
import { closeEnquiry, listEnquiries, openEnquiry } from '../../matching/enquiries/enquiries.ts';
import { raiseAlerts } from '../../matching/enquiries/raise-alerts.ts';
import { isWatched, listWatches, setWatched } from '../../matching/enquiries/watches.ts';
import type { ConsoleHost } from '../host.ts';

function alertOnChanges(host: ConsoleHost): void {
  const stopping = new AbortController();
  let checking = Promise.resolve();
  let isQueued = false;

  async function check(): Promise<void> {
    isQueued = false;
    if (stopping.signal.aborted) return;
    const raised = await raiseAlerts(host.node.registry, stopping.signal);
    const restricted = raised.filter((alert) => alert.restricted).length;
    if (raised.length > restricted) host.emit(alertsRaised, { count: raised.length - restricted });
    if (restricted > 0) host.emit(restrictedAlertsRaised, { count: restricted });
    if (raised.length > 0) host.emit(enquiriesChanged, undefined);
  }
  function queueCheck(): void {
    if (!isQueued) checking = checking.then(check).catch((error: unknown) => host.reportError(error));
    isQueued = true;
  }

  host.onStart(queueCheck);
  host.onRecordsChanged(queueCheck);
  host.onStop(() => {
    stopping.abort();
    return checking;
  });
}

export function register(host: ConsoleHost): void {
  const { registry } = host.node;
  const announced = <Result>(change: Promise<Result>): Promise<Result> =>
    change.finally(() => host.emit(enquiriesChanged, undefined));
  alertOnChanges(host);

  host.handle(enquiriesApi.list, async (_input, { signer }) => {
    const audience = audienceOf(signer.role);
    return {
      enquiries: await listEnquiries(registry.store.read, audience),
      watches: await listWatches(registry, audience),
      alerts: await listAlerts(registry, audience),
    };
  });
  host.handle(enquiriesApi.countAlerts, (_input, { signer }) => countAlerts(registry, audienceOf(signer.role)));
  host.handle(enquiriesApi.open, (enquiry, { signer }) =>
    announced(openEnquiry(registry, { ...enquiry, createdBy: signer.name }, audienceOf(signer.role))),
  );
  host.handle(enquiriesApi.close, ({ id }) => announced(closeEnquiry(registry, id)));
  host.handle(enquiriesApi.isWatched, ({ personId }, { signer }) =>
    isWatched(registry, personId, audienceOf(signer.role)),
  );
  host.handle(enquiriesApi.setWatched, (watch, { signer }) =>
    announced(setWatched(registry, watch, audienceOf(signer.role))),
  );
  host.handle(enquiriesApi.setHandled, ({ id, handled }, { signer }) =>
    announced(setHandled(registry, id, handled ? signer.name : undefined)),
  );
}
