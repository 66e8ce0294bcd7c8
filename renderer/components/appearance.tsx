import { ActionIcon, Menu, Text, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { Check, Languages, Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { LANGUAGE_NAMES, LANGUAGES } from '../i18n/catalogue.ts';
import { setLanguage, useLanguage } from '../i18n/language.ts';
import { useMessages } from '../i18n/translate.ts';
import { messages } from '../shell/messages.ts';
import { StatusBarButton } from './status-bar-button.tsx';

export function LanguageMenu(): ReactNode {
  const t = useMessages(messages);
  const current = useLanguage();
  return (
    <Menu position="top-end" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <StatusBarButton icon={Languages} aria-label={`${t('language')}: ${LANGUAGE_NAMES[current]}`}>
          {LANGUAGE_NAMES[current]}
        </StatusBarButton>
      </Menu.Target>
      <Menu.Dropdown>
        {LANGUAGES.map((language) => (
          <Menu.Item
            key={language}
            lang={language}
            rightSection={language === current && <Check size={14} />}
            onClick={() => setLanguage(language)}
          >
            {LANGUAGE_NAMES[language]}
            {language !== 'en' && (
              <Text size="xs" c="dimmed">
                {messages[language].machineMade}
              </Text>
            )}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

export function ThemeButton(): ReactNode {
  const t = useMessages(messages);
  const { setColorScheme } = useMantineColorScheme();
  const isDark = useComputedColorScheme() === 'dark';
  const label = t(isDark ? 'useLight' : 'useDark');
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      size={24}
      aria-label={label}
      title={label}
      onClick={() => setColorScheme(isDark ? 'light' : 'dark')}
    >
      {isDark ? <Sun size={14} /> : <Moon size={14} />}
    </ActionIcon>
  );
}
