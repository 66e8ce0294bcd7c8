import { Anchor, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';

interface PageProps {
  title: ReactNode;
  description?: ReactNode;
  /** Buttons beside the title; the main one last. */
  actions?: ReactNode;
  back?: { href: string; label: string };
  /** Takes exactly the window's height, for a list or map that scrolls by itself: give that child `flex={1} mih={0}`. */
  fill?: boolean;
  narrow?: boolean;
  children: ReactNode;
}

/** The frame of every screen. The window's title stays generic, so that no name ends up in a browser's history. */
export function Page({ title, description, actions, back, fill, narrow, children }: PageProps): ReactNode {
  return (
    <Stack px="xl" py="lg" h={fill ? '100%' : undefined} maw={fill ? undefined : narrow ? 860 : 1500}>
      <Group justify="space-between" align="flex-end">
        <Stack gap={2} flex="1 1 16rem" miw={0}>
          {back && (
            <Anchor component={Link} href={back.href} size="sm" w="fit-content" className="no-print">
              <Group gap={4} component="span">
                <ArrowLeft size={14} className="mirror-in-rtl" />
                {back.label}
              </Group>
            </Anchor>
          )}
          <Title order={1} style={{ overflowWrap: 'anywhere' }}>
            {title}
          </Title>
          {description && (
            <Text c="dimmed" size="sm" component="div">
              {description}
            </Text>
          )}
        </Stack>
        {actions && (
          <Group gap="xs" className="no-print">
            {actions}
          </Group>
        )}
      </Group>
      {children}
    </Stack>
  );
}

interface SectionProps {
  title: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

/** A titled card: on a page, on the overview, beside a person, in the settings. */
export function Section({ title, description, actions, children }: SectionProps): ReactNode {
  return (
    <Paper component="section" withBorder p="md">
      <Stack gap="sm">
        <Group justify="space-between" align="flex-start" wrap="nowrap">
          <div>
            <Title order={2}>{title}</Title>
            {description && (
              <Text c="dimmed" size="sm" component="div">
                {description}
              </Text>
            )}
          </div>
          {actions && (
            <Group gap="xs" wrap="nowrap" flex="none">
              {actions}
            </Group>
          )}
        </Group>
        {children}
      </Stack>
    </Paper>
  );
}
