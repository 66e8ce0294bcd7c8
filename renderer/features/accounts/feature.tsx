import type { Feature } from '../../shell/feature.ts';
import { AccountMenu } from './account-menu.tsx';
import { failureMessages } from './failure-messages.ts';
import { Gate } from './gate.tsx';
import { IdleLock, IdleSetting } from './idle-lock.tsx';

export const feature: Feature = {
  slots: {
    gate: [{ component: Gate }],
    account: [{ component: AccountMenu }],
    background: [{ component: IdleLock }],
    settings: [{ component: IdleSetting, role: 'coordinator' }],
  },
  failures: failureMessages,
};
