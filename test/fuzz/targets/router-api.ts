import { ApiParser } from '../../../main/liberouter/wire/api.ts';
import { sampleApiStream } from '../../support/wire-samples.ts';
import type { FuzzTarget } from '../target.ts';

export const target: FuzzTarget = {
  name: 'router-api',
  seeds: () => [sampleApiStream()],
  run: (input) => new ApiParser('router', { greeting() {}, frame() {} }).push(input),
};
