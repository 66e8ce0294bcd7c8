import type { Migration } from '../migration.ts';

export const migration: Migration = {
  name: '008-partners',
  async up() {},
};
