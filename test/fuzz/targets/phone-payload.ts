import { readPhoneBundle } from '../../../main/liberouter/receiving/phone-bundle.ts';
import { RECORDS_ITEM } from '../../../main/liberouter/services.ts';
import { samplePayloads } from '../../support/wire-samples.ts';
import type { FuzzTarget } from '../target.ts';

export const target: FuzzTarget = {
  name: 'phone-payload',
  seeds: () => Array.from(samplePayloads(4), ({ records }) => records),
  run: (input) => readPhoneBundle(new Map([[RECORDS_ITEM, input]]), 0),
};
