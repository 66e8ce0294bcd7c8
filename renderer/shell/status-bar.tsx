import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { LanguageMenu, ThemeButton } from '../components/appearance.tsx';
import classes from './shell.module.css';
import { Shortcuts } from './shortcuts.tsx';
import { Slot } from './slot.tsx';

export function StatusBar(): ReactNode {
  return (
    <footer className={`${classes.statusBar} no-print`}>
      <Group gap="xs" wrap="nowrap" flex={1} miw={0}>
        <Slot name="statusBar" props={{}} />
      </Group>
      <Shortcuts />
      <LanguageMenu />
      <ThemeButton />
      <Slot name="account" props={{}} />
    </footer>
  );
}
