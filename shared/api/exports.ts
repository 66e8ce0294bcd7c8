import { exportChoicesSchema } from '../exchange.ts';
import { defineApi, download } from './contract.ts';

export const exportsApi = defineApi('exports', {
  save: download('caseworker', exportChoicesSchema),
});
