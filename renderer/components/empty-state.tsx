import { Group, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  description?: ReactNode;
  /** 1 where it stands in for a whole screen. */
  headingLevel?: 1 | 2;
  /** Buttons for the next step. */
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, description, headingLevel = 2, children }: EmptyStateProps): ReactNode {
  return (
    <Stack align="center" ta="center" gap="xs" px="md" py={headingLevel === 1 ? 96 : 'xl'} maw={480} mx="auto">
      <ThemeIcon variant="light" size={52} radius="xl">
        <Icon size={26} />
      </ThemeIcon>
      <Title order={headingLevel} size="h2">
        {title}
      </Title>
      {description && (
        <Text c="dimmed" size="sm" component="div">
          {description}
        </Text>
      )}
      {children && (
        <Group justify="center" mt="xs">
          {children}
        </Group>
      )}
    </Stack>
  );
}
